"""Eigenvalues of symmetric matrices, by counting the signs of pivots.

Each count is exact for a symmetric matrix within a known distance of the true one, and by Weyl's
inequality no eigenvalue is farther off than that distance.
"""
