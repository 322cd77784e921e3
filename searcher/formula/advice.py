"""What to tell someone whose formula has a name that we do not know."""

from collections.abc import Collection

from searcher.spelling import meant_by

_SYMBOLS = {
    "independence": "alpha α independence_number stability",
    "chromatic": "chi χ chromatic_number",
    "chromatic_index": "edge_chromatic edge_chromatic_number",
    "clique": "clique_number",
    "connected_domination": "gamma_c γ_c",
    "nullity": "eta η",
    "automorphisms": "aut",
    "domination": "gamma γ domination_number",
    "total_domination": "gamma_t γ_t",
    "independent_domination": "gamma_i γ_i",
    "matching": "nu ν matching_number",
    "vertex_connectivity": "kappa κ connectivity",
    "max_degree": "Delta maxdeg",
    "min_degree": "delta mindeg",
    "adj[1]": "lambda1 lambda_1 λ1 λ_1 spectral_radius",
    "adj[2]": "lambda2 lambda_2 λ2 λ_2",
    "adj[n]": "lambda_n lambda_min λn λ_n λ_min",
    "adj[k], the k-th largest adjacency eigenvalue": "lambda λ lam eigenvalue eigenvalues spectrum",
    "lap[1]": "mu1 mu_1",
    "lap[k]": "laplacian",
    "signless[1]": "q1 q_1",
    "a": "algebraic_connectivity fiedler",
    "laplacian_energy": "LE",
    "n": "order vertices",
    "m": "size edges",
    "2*m/n": "avg_degree average_degree mean_degree",
    "d": "deg degree",
    "b": "B",
    "omega": "w",
    "diameter": "diam",
    "radius": "rad",
    "log": "ln",
    "m == n - components": "forest acyclic",
    "centre": "center",
    "permanent": "per",
    "det": "determinant",
    "binomial": "binom comb choose",
    "prod": "product",
    "ranked": "sorted",
    "subsets": "powerset",
}
_SYNONYMS = {symbol: name for name, symbols in _SYMBOLS.items() for symbol in symbols.split()}
_AMBIGUOUS = {
    **dict.fromkeys(("tau", "τ"), "spanning_trees or vertex_cover"),
    **dict.fromkeys(("beta", "β"), "independence, matching or vertex_cover"),
}
_CAPITALS_AND_LETTERS = {
    "D": "diameter",
    "R": "randic",
    "W": "wiener",
    "H": "harmonic",
    "Z": "zero_forcing",
    "g": "girth",
    "r": "radius",
    "q": "signless[k]",
}


def synonym(symbol: str) -> str | None:
    """Our name for what papers call `symbol`."""
    return _SYNONYMS.get(symbol) or _AMBIGUOUS.get(symbol)


def unknown_name(name: str, known: Collection[str]) -> str:
    meant = synonym(name) or next((each for each in known if each.lower() == name.lower() and name[1:]), None)
    if not meant and len(name) == 1:
        meant = _CAPITALS_AND_LETTERS.get(name) or (name.lower() in known and name.lower()) or None
        loop = f"a vertex needs a loop, as in all(… for {name} in V)"
        return f"unknown name {name}: " + (f"did you mean {meant}? If not, {loop}" if meant else loop)
    meant = meant or meant_by(name.removesuffix("_number"), known)
    advice = f"did you mean {meant}?" if meant else "`searcher conjectures --names` lists the names"
    return f"unknown name {name[:40]}: {advice}"
