"""The names of earlier releases, on which plugins and stores rely."""

from searcher.formula.parser import RESERVED

_ON_B = """
    algorithm-column algorithm-diagonal algorithm-diagonal-printed algorithm-multipliers bottleneck
    connectivity-omega degree-three-diagonal degree-three-entries diagonal-bound diagonal-bound-gap
    diagonal-degree diagonal-twice diagonal-twice-printed diagonal-twice-row diagonal-twice-row-printed
    doubly-stochastic hub-least-remote increasing-path least-remote-centre least-remote-centroid
    least-remote-diagonal least-remote-majorization merris-antiregular merris-antiregular-printed
    merris-connectivity merris-long-trees multiplier-bounds multiplier-refined multiplier-tight
    omega-diameter omega-max omega-positive omega-tree-bounds omega-tree-bounds-printed path-monotone
    path-ratio path-ratio-printed pendant-rule rho-metric trace-path trace-star tree-decay
"""

RESERVED_ENTRIES = frozenset([*_ON_B.split(), *(f"laplacian-{number}" for number in range(1, 69))])

# fmt: off
RESERVED_NAMES = RESERVED | {
    "n", "m", "d", "avg_nbr", "min_degree", "max_degree", "leaves", "dist", "ecc", "diameter", "radius", "girth",
    "h", "b", "omega", "trace", "forests", "rho", "remoteness", "a", "mu", "lap", "adj", "triangles", "matching",
    "independence", "clique", "chromatic", "domination", "connected", "tree", "bipartite", "regular", "adjacent", "pi",
}
"""The names of the first release. A plugin may be older than any other built-in name, and so wins over it."""

UNLABELLED_NAMES = {
    "randic", "harmonic", "residue", "annihilation", "transmission", "wiener", "mean_distance", "proximity",
    "components", "vertex_connectivity", "edge_connectivity", "spanning_trees", "resistance", "kirchhoff",
    "signless", "normalized", "seidel", "dist_eig", "dist_lap", "dist_signless", "energy", "laplacian_energy",
    "local_independence", "total_domination", "independent_domination", "zero_forcing", "min_maximal_matching",
    "induced_forest", "induced_tree", "induced_path", "induced_bipartite", "cubic", "unicyclic", "bicyclic",
    "caterpillar", "triangle_free", "square_free", "k4_free", "claw_free", "chordal", "planar", "biconnected",
    "split", "perfect", "hamiltonian", "traceable", "e",
}
"""The other built-in names at the time when a digest did not yet say which names its functions had."""
# fmt: on
