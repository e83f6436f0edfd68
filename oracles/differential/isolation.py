"""Differential checks in processes of their own, where a crash or a hang of compiled code is a failure."""

import functools
from collections.abc import Iterator, Sequence

from peakless.oracles.differential.registry import all_checks
from peakless.oracles.differential.runner import CheckResult, report, run_check
from peakless.oracles.engine.fixtures import Folder
from peakless.oracles.running.processes import Lost, attempt, in_processes

PATIENCE = 180.0
"""Seconds that one case may take, compiling included."""


def run_in_workers(
    names: Sequence[str], workers: int, budget: str, seed: int, save: Folder
) -> Iterator[CheckResult]:
    """The results of the named checks, as they finish."""
    for name, result in in_processes(functools.partial(_run, budget, seed, save, PATIENCE), names, workers):
        yield _post_mortem(name, result, save) if isinstance(result, Lost) else result


def _run(budget: str, seed: int, save: Folder, patience: float, name: str) -> CheckResult:
    begin = functools.partial(attempt, seconds=patience)
    return run_check(all_checks()[name], budget=budget, seed=seed, save=save, announce=begin)


def _post_mortem(name: str, lost: Lost, save: Folder) -> CheckResult:
    problem = (
        f"it did not end within {PATIENCE:.0f} s" if lost.stuck else f"it crashed with status {lost.status}"
    )
    problem, path = report(name, lost.last, problem, save) if lost.last else (problem, None)
    return CheckResult(name, "failed", 0, 0, explanation=problem, fixture=path)
