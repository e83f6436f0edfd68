"""Exact comparisons at the speed of floats: estimates settle the clear cases, and integers the close ones."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peakless.fast.base.tally import reached
from peakless.fast.lengths.limbs import BASE
from peakless.numbers.exact import Exact

Floats = NDArray[np.float64]
Positions = NDArray[Any]
Exacts = NDArray[Any]
"""int64, or Python integers and fractions in an object array."""

# Estimates stay below 2^501, so no product of two overflows. Each is within a relative 2^-46 or, after
# underflow, an absolute 2^-1007 of its number. The margins are well beyond the error of such a product.
_CEILING = 2**500
_RELATIVE, _ABSOLUTE = 1e-12, 2.0**-490


class Column:
    """Exact numbers, one a row, with `estimates` of `scale` times each.

    A row is the limbs of a whole number; or, in an object array, one Python number up to `bound`.
    """

    def __init__(self, rows: NDArray[Any], bound: Exact = 0) -> None:
        self.rows, self.bound = rows, bound
        self.is_whole = rows.dtype != object
        self.is_narrow = self.is_whole and rows.shape[1] == 1

    @staticmethod
    def of(numbers: NDArray[np.integer]) -> "Column":
        """Whole numbers of one limb."""
        return Column(numbers.astype(np.int64)[:, None])

    @cached_property
    def largest(self) -> int:
        """The greatest limb."""
        return int(self.rows.max())

    @cached_property
    def scale(self) -> Fraction:
        return Fraction(_CEILING) / (BASE ** self.rows.shape[1] if self.is_whole else self.bound or 1)

    @cached_property
    def estimates(self) -> Floats:
        if not self.is_whole:
            return np.array([self.estimate(value) for value in self.rows[:, 0]])
        places = [_CEILING / BASE**limbs for limbs in range(self.rows.shape[1], 0, -1)]
        total = self.rows[:, 0] * places[0]
        for limb in range(1, len(places)):
            total += self.rows[:, limb] * places[limb]
        return total

    def estimate(self, value: Exact) -> float:
        """The estimate that a row with this number would have."""
        return value.numerator * self.scale.numerator / (value.denominator * self.scale.denominator)

    def exact(self, positions: Positions) -> Exacts:
        """The numbers in these rows."""
        return joined(self.rows[positions])

    def at(self, position: int) -> Exact:
        """The number in one row."""
        total = 0
        for limb in reversed(self.rows[position].tolist()):
            total = total * BASE + limb
        return total


def joined(rows: NDArray[Any]) -> Exacts:
    """The number that each row of limbs stands for."""
    total = rows[:, -1]
    for limb in range(rows.shape[1] - 2, -1, -1):
        total = total.astype(object) * BASE + rows[:, limb] if total.any() else rows[:, limb]
    return total


def times(left: Exacts, right: Exacts) -> Exacts:
    """The products, as int64 if all fit."""
    if left.dtype == right.dtype != object and int(left.max(initial=0)) * int(right.max(initial=0)) < 2**63:
        return left * right
    return left.astype(object) * right.astype(object)


def exceeds(left: Floats, right: Floats | float, exactly: Callable[[Positions], Any]) -> NDArray[np.bool_]:
    """Where the left number is above the right one. `exactly` decides at the positions that are close."""
    above = left > _beyond(right)
    close = np.flatnonzero((left >= short_of(right)) ^ above)
    if len(close):
        reached("close-call")
        above[close] = exactly(close)
    return above


def greatest(estimates: Floats, exact: Callable[[Positions], Exacts]) -> int:
    """The first position of the greatest number."""
    close = np.flatnonzero(estimates >= short_of(estimates.max()))
    return int(close[exact(close).argmax() if len(close) > 1 else 0])


def least(estimates: Floats, exact: Callable[[Positions], Exacts]) -> int:
    """The first position of the least number."""
    close = np.flatnonzero(estimates <= _beyond(estimates.min()))
    return int(close[exact(close).argmin() if len(close) > 1 else 0])


def _beyond(estimate: Any) -> Any:
    return estimate * (1 + _RELATIVE) + _ABSOLUTE


def short_of(estimate: Any) -> Any:
    """Whatever has an estimate below this is surely the smaller number."""
    return estimate * (1 - _RELATIVE) - _ABSOLUTE
