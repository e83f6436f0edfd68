"""Simpler numbers to try in place of a row of weights or of lengths."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from peakless.numbers.exact import as_integers, to_exact
from peakless.oracles.engine.case import Numbers

T = TypeVar("T")


def chunks(items: Sequence[T], least: int = 1) -> Iterator[Sequence[T]]:
    """Halves of `items`, then quarters, and so on down to runs of length `least`."""
    size = len(items)
    while size > least:
        size = (size + 1) // 2
        yield from (items[start : start + size] for start in reversed(range(0, len(items), size)))


def replaced(weights: Numbers, changes: dict[int, Any]) -> Numbers:
    return tuple(changes.get(v, weight) for v, weight in enumerate(weights))


def _complexity(weights: Numbers) -> tuple[int, int]:
    exact = [weight if type(weight) is int else to_exact(weight) for weight in weights]
    return sum(type(w) is not int for w in weights), sum(w.numerator * w.denominator for w in exact)


def simpler_at_once(weights: Numbers) -> Iterator[Numbers]:
    """Many weights set to 0, or all of them changed in a way that keeps their order."""
    values = sorted({0, *weights})
    scaled, scale = as_integers(values)
    whole = dict(zip(values, scaled, strict=True))
    common, bits = math.gcd(*whole.values()), whole[values[-1]].bit_length()
    tables = [
        {value: min(1, whole[value]) for value in values},
        {value: rank for rank, value in enumerate(values)},
        {value: whole[value] // common for value in values},
    ]
    for shift in dict.fromkeys((bits // 2, bits // 4, bits // 8, 1)):
        tables.append({value: whole[value] >> shift for value in values})
        cut = whole[values[-1]] - (whole[values[-1]] >> shift)  # A subtraction keeps near ties apart.
        tables.append({value: max(0, whole[value] - cut) for value in values})
    complexity = _complexity(weights)
    for table in tables:
        lighter = tuple(table[weight] for weight in weights)
        # Weights below 1 may grow into integers; integers never grow.
        if _complexity(lighter) < complexity and (scale > 1 or max(lighter) <= values[-1]):
            yield lighter
    for chunk in chunks([v for v, weight in enumerate(weights) if weight]):
        yield replaced(weights, dict.fromkeys(chunk, 0))


def simpler_one_by_one(weights: Numbers) -> Iterator[Numbers]:
    """One weight, or all that tie with it, lowered by a half, a quarter and so on."""
    values = sorted(set(weights) - {0}, reverse=True)
    for value in values:
        tied = [v for v, weight in enumerate(weights) if weight == value]
        groups = [tied] + ([[v] for v in tied] if len(values) > 1 else [])
        whole = math.floor(value)
        drops = [whole >> shift for shift in range(1, min(whole.bit_length(), 8))]
        for smaller in (1, *(whole - drop for drop in drops), whole):
            for group in groups if 0 < smaller < value else ():
                yield replaced(weights, dict.fromkeys(group, smaller))
