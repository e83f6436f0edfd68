"""Every differential check of the registry. A disagreement is shrunk and saved in counterexamples/."""

import inspect
import os
from dataclasses import replace

import pytest
from conftest import DEEP

from peakless import fast
from peakless.oracles.differential.registry import all_checks
from peakless.oracles.differential.runner import run_check

SLOWEST = {"lengths-center", "lengths-diameter", "z3-encodings"}
"""These also draw smaller graphs."""


def thinned(check):
    """With half the profiles and small graphs of one vertex fewer. `make verify` runs the check whole."""
    inputs = check.inputs
    if DEEP:
        return check
    (n, deep_n), (count, deep_count) = inputs.every_to, inputs.weighted_cases
    fewer = replace(inputs, every_to=(n - 1, deep_n), weighted_cases=(count // 2, deep_count))
    if check.name in SLOWEST:
        fewer = replace(fewer, random_to=(inputs.random_to[0] * 2 // 3, inputs.random_to[1]))
    return replace(check, inputs=fewer)


@pytest.mark.parametrize("name", all_checks())
def test_fast_agrees_with_reference(name, request):
    result = run_check(
        thinned(all_checks()[name]),
        budget="deep" if DEEP else "quick",
        seed=int(os.environ.get("PEAKLESS_SEED", "0")),
        save=request.config.rootpath / "counterexamples",
    )
    assert result.verdict == "passed", result.explanation


def test_every_public_function_has_a_partner():
    public = {name for name in fast.__all__ if inspect.isroutine(getattr(fast, name))}
    assert {name for check in all_checks().values() for name in check.covers} >= public


def test_checks_cover_only_names_that_exist():
    for check in all_checks().values():
        assert all(hasattr(fast, name) for name in check.covers), check.name
