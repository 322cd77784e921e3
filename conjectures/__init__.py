"""The catalogue: a plugin that uses only the public API of `searcher`. docs/catalogue.md lists it."""

from . import (
    algorithm,
    birkhoff,
    centres,
    changes,
    entries,
    extremes,
    laplacian,
    literature,
    omega,
    open_problems,
    proposed,
    slips,
    trees,
)

ENTRIES = [
    entry
    for topic in (
        omega,
        entries,
        trees,
        algorithm,
        centres,
        birkhoff,
        slips,
        changes,
        extremes,
        proposed,
        laplacian,
        literature,
        open_problems,
    )
    for entry in topic.ENTRIES
]
