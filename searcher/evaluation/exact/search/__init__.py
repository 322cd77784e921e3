"""Loops over subsets and labellings, without going through them all.

On one graph, `grounding` turns the loop's condition and body into integer `gates` over the labels. `layers` then
labels one vertex after another. It drops partial labellings that cannot pass or cannot win, and merges those that
no completion could tell apart. The evaluator works out the value itself, on the labellings that are left.
"""

from searcher.evaluation.exact.search.goals import Goal, Search

__all__ = ["Goal", "Search"]
