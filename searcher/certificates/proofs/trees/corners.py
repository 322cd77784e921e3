"""Checking a comparison with a shape: the trees of order n lie in a cone whose corners are sequences in n.

The lemmas are the cone's faces. They are linear in some products of coordinates, and there are as many faces and
corners as products. A step is bilinear, so it is enough to try it on each pair of corners.
"""

from collections.abc import Mapping, Sequence

from searcher.certificates.proofs.goal import ProofError
from searcher.certificates.proofs.trees.algebra import ONE, Monomial, Poly
from searcher.certificates.proofs.trees.coordinates import sides
from searcher.certificates.proofs.trees.lemmas import System
from searcher.certificates.proofs.trees.sequences import at_point, is_nonnegative, is_zero, tree_part

Corner = Mapping[Monomial, Poly]
"""A sequence for each product of coordinates. One that is left out is 0."""


def on_corner(poly: Poly, corner: Corner) -> Poly:
    return at_point(poly, corner, {(): ONE})


def check_corners(system: System, faces: Sequence[Poly], corners: Sequence[Corner]) -> None:
    if len(system.automaton.marks) != 1 or len(system.steps) != 1 or system.strict:
        raise ProofError("a cone serves only one state, and a claim that is not strict")
    (step,), wanted = system.steps, system.wanted[0]
    hung = [system.hung(face, step) for face in faces]
    products = {tree_part(monomial) for poly in (wanted, *faces) for monomial in poly}
    products |= {tree_part(side) for poly in hung for monomial in poly for side in sides(monomial)}
    if not len(products) == len(faces) == len(corners):
        raise ProofError("the cone has not one face and one corner for each product of coordinates")
    # So a tree that meets all the lemmas is a sum of the corners, with factors that are not negative.
    for place, face in enumerate(faces):
        for other, corner in enumerate(corners):
            height = on_corner(face, corner)
            if not (is_nonnegative(height, strict=True) if other == place else is_zero(height)):
                raise ProofError("a corner is not above its own face and on all the others")
        if any(system.alone(face, weights) < 0 for _, weights in system.automaton.starts):
            raise ProofError("a single vertex is outside the cone")
    if not all(is_nonnegative(on_corner(wanted, corner), system.case.reader.first) for corner in corners):
        raise ProofError("the claim is not shown at a corner")
    for poly in hung:
        for over in corners:
            system.case.goal.check_time()
            if not all(is_nonnegative(at_point(poly, over, under)) for under in corners):
                raise ProofError("a step is not shown to stay in the cone")
