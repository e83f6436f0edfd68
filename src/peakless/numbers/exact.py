"""Exact numbers: how they are read, and how they are written."""

import math
import numbers
import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from peakless.errors import InputError, quoted

__all__ = ["Exact"]

Exact = int | Fraction

MAX_DIGITS = 4000
"""The most digits, exponent included, in a number given as text. Python integers have no limit."""

_SHORT = MAX_DIGITS // 2
_RATIO = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"[+-]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?|inf|infinity|nan)", re.IGNORECASE)


def simplest(value: Exact) -> Exact:
    """`value` as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


def to_exact(value: object) -> Exact:
    """An integer, fraction, decimal, float or text as an exact number.

    A float means the decimal that it prints as, so 0.1 is 1/10. NumPy's and Sage's numbers count too.
    """
    if type(value) is int:
        return value
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return simplest(value)
    if type(value) is Decimal and value.is_finite() and len(str(value)) + abs(value.adjusted()) < _SHORT:
        return simplest(Fraction(*value.as_integer_ratio()))
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if kind == "b" and getattr(value, "shape", None) == ():
        return int(bool(value))
    if isinstance(value, numbers.Rational) and kind != "m":  # NumPy counts its durations as integers.
        parts = value.numerator, value.denominator  # In Sage these are methods.
        return simplest(Fraction(*(int(part() if callable(part) else part) for part in parts)))
    if not isinstance(value, str | Decimal | numbers.Real) or kind == "m":
        foreign = f", but a {type(value).__name__}" * (type(value).__module__ != "builtins")
        raise InputError(f"{quoted(value)} is not a number{foreign}")
    text = _printed(value)
    too_long = InputError(f"{quoted(text)} has more than {MAX_DIGITS} digits")
    if len(text) > 2 * MAX_DIGITS + 2:
        raise too_long
    if ratio := _RATIO.fullmatch(text):
        if max(len(ratio[1]), len(ratio[2])) > MAX_DIGITS:
            raise too_long
        if int(ratio[2]) == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return simplest(Fraction(int(ratio[1]), int(ratio[2])))
    if not _DECIMAL.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a number")
    try:
        decimal = Decimal(text)
    except InvalidOperation:
        raise too_long from None
    if not decimal.is_finite():
        raise InputError("NaN is not a number" if decimal.is_nan() else f"{text} is not finite")
    _, digits, exponent = decimal.as_tuple()
    if len(digits) + abs(int(exponent)) > MAX_DIGITS:
        raise too_long
    return simplest(Fraction(decimal))


def as_integers(values: Iterable[object]) -> tuple[tuple[int, ...], int]:
    """The numbers times their least common denominator, and that."""
    exact = [value if type(value) is int else to_exact(value) for value in values]
    scale = math.lcm(*(value.denominator for value in exact))
    return tuple(int(value * scale) for value in exact), scale


def whole_numbers(values: Iterable[object]) -> tuple[int, ...]:
    """The same proportions, in integers without a common factor."""
    whole = as_integers(values)[0]
    common = math.gcd(*whole) or 1
    return tuple(value // common for value in whole)


def _printed(value: Any) -> str:
    """Sage and gmpy2 print 53 bits with 15 or 17 digits. They mean what the same float means in Python."""
    if type(value) is float or isinstance(value, str | Decimal):
        return str(value).strip()
    if isinstance(literal := getattr(value, "literal", None), str) and getattr(value, "base", None) == 10:
        return literal.replace("_", "")  # What was typed at a Sage prompt.
    bits = getattr(value, "precision", None)
    if (bits() if callable(bits) else bits) == 53 and float(value) == value:
        return str(float(value))
    return str(value)


def to_decimal(value: Exact) -> str | None:
    """A non-negative number as a decimal with all its digits, or None if they do not end.

    >>> to_decimal(Fraction(3, 40)), to_decimal(Fraction(1, 3))
    ('0.075', None)
    """
    if value.denominator == 1:
        return str(value.numerator)
    places = value.denominator.bit_length()
    factor, rest = divmod(10**places, value.denominator)
    if rest:
        return None
    digits = str(value.numerator * factor).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:].rstrip('0')}"


def to_json(value: Exact) -> int | str:
    """A JSON integer, or a string such as "7/2"."""
    return value.numerator if value.denominator == 1 else str(value)
