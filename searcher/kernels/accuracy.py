"""The error in the entries of B, and when rounding to their common denominator D removes it."""

from searcher.kernels.block import UNIT, Block
from searcher.kernels.edge_list import lanes
from searcher.native.values import INT, SHORT, Word, intrinsic, select

MAX_DENOMINATOR = 2.0**400  # below it, nothing underflowed


class Accuracy:
    """What is known, lane by lane, about D and about the error in the entries of B."""

    def __init__(self, block: Block, matrix: str = "B") -> None:
        self._denominator, self._error, self._spread = (
            block.table(f"{part} of {matrix}", 0) for part in ("denominator", "error", "spread")
        )
        self._exact = block.table(f"exactness of {matrix}", 0, SHORT)

    def record(self, denominator: Word, roundings: Word) -> None:
        self._denominator[0], self._error[0] = denominator, (roundings + 4) * (UNIT * 1.001)
        self.declare_exact(self.predicted)

    def declare_exact(self, lanes: Word) -> None:
        self._exact[0], self._spread[0] = lanes.bits(), select(lanes, 0, self._error[0]) + 4 * UNIT

    @property
    def predicted(self) -> Word:
        """Lanes where the error bound alone shows that rounding recovers D and D*B."""
        return self._denominator[0] * self._error[0] < 0.49

    @property
    def exact(self) -> Word:
        """Lanes where `denominator` is a common one, and a settled entry is the true one, correctly rounded."""
        return lanes(self._exact[0])

    @property
    def trusted(self) -> Word:
        return self._denominator[0] < MAX_DENOMINATOR

    @property
    def denominator(self) -> Word:
        return intrinsic("rint", self._denominator[0])

    def common_bottom(self) -> tuple[Word, Word]:
        """The residue and the size of a denominator for shadows. An empty sum is 0 over it, in every lane."""
        bottom = select(self.exact, self.denominator, 1)
        return bottom.to(INT), bottom

    def determinant(self) -> tuple[Word, Word]:
        """An enclosure of D."""
        centre = select(self.predicted, self.denominator, self._denominator[0])
        spread = select(self.predicted, 0, self._error[0]) + 4 * UNIT
        return centre * (1 - spread), centre * (1 + spread)

    def numerator(self, entry: Word) -> Word:
        return intrinsic("rint", entry * self.denominator)

    def settle(self, entry: Word) -> Word:
        return select(self.exact, self.numerator(entry) / self.denominator, entry)

    def enclose(self, settled: Word) -> tuple[Word, Word]:
        return settled * (1 - self._spread[0]), settled * (1 + self._spread[0])


def first_excess(block: Block) -> float:
    """g = 1/h, the sum of a row of gI + L."""
    return block.module.h.denominator / block.module.h.numerator
