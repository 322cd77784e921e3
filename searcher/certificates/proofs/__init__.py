"""The trusted part of `prove`: a checker for each kind of proof. Nothing here imports `proving`, which searches.

A checker is a `goal.Checker`. It derives all that it needs from the goal, and takes the body only as advice.
"""
