"""`peakless.verify`: the differential suite."""

import inspect
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from peakless import counterexamples, fast
from peakless.errors import InputError, Progress, quiet, quoted
from peakless.numbers.arguments import plain_numbers
from peakless.oracles.differential.isolation import run_in_workers
from peakless.oracles.differential.registry import all_checks
from peakless.oracles.differential.runner import CheckResult, run_check
from peakless.oracles.engine.domain import depth_of
from peakless.oracles.engine.fixtures import Folder
from peakless.oracles.engine.tally import joined
from peakless.oracles.replaying import replay_file

__all__ = ["CheckResult", "Verification", "verify"]


@dataclass(frozen=True)
class Verification:
    """The result of every check, and how often the checks reached each named branch of `fast`."""

    verdict: Literal["passed", "failed"]
    checks: tuple[CheckResult, ...]
    branches: Mapping[str, int]
    budget: str
    seed: int
    digest: str = ""
    """It names the inputs that were run."""

    def __bool__(self) -> bool:
        return self.verdict == "passed"


@plain_numbers
def verify(
    *,
    budget: str = "quick",
    seed: int = 0,
    save: Folder = "counterexamples",
    checks: Iterable[str] | None = None,
    workers: int = 0,
    progress: Progress = quiet,
) -> Verification:
    """Compare `fast` with `reference` and Z3, and replay the fixtures.

    A disagreement is shrunk and saved in `save`. `checks` names the only checks to run. With `workers`,
    the checks run in that many other processes, where a crash or a hang is reported like a wrong answer.
    """
    depth_of(budget)
    registry = all_checks()
    names = list(
        registry if checks is None else dict.fromkeys([checks] if isinstance(checks, str) else checks)
    )
    if unknown := [name for name in names if name not in registry]:
        raise InputError(f"there is no check named {quoted(unknown[0])}; choose from {', '.join(registry)}")
    if not names:
        raise InputError("no check was chosen")
    saved = _fixtures(save) if checks is None else []
    running: Iterator[CheckResult]
    if workers > 0:
        running = run_in_workers(names, workers, budget, seed, save)
    else:
        running = (run_check(registry[name], budget=budget, seed=seed, save=save) for name in names)
    results = []
    for result in running:
        results.append(result)
        progress("checks", len(results), len(names))
    results.sort(key=lambda result: result.name)
    if checks is None:
        # After a crash or a hang, the same code must not be run in this process.
        results += [
            _partners(),
            *([_replayed(saved)] if all(result.comparisons for result in results) else []),
        ]
    branches = Counter[str]()
    for result in results:
        branches.update(result.branches)
    passed = all(result.verdict == "passed" for result in results)
    digest = joined(result.digest for result in results)
    return Verification(
        "passed" if passed else "failed", tuple(results), dict(sorted(branches.items())), budget, seed, digest
    )


def _fixtures(save: Folder) -> list[Path]:
    """The shipped fixtures, and the user's regressions. A broken file is refused before long work."""
    shipped = counterexamples.fixture_paths(counterexamples.SHIPPED)
    own = (
        counterexamples.fixture_paths(save, subfolders=False)
        if save is not None and Path(save).is_dir()
        else []
    )
    names = {path.name for path in shipped}
    return shipped + [
        path
        for path in own
        if counterexamples.load(path).claim.startswith("check:") and path.name not in names
    ]


def _replayed(paths: list[Path]) -> CheckResult:
    problems = [] if paths else ["the package holds no fixture"]
    for path in paths:
        try:
            replayed = replay_file(path)[1]
        except InputError as error:  # It loaded before, so it may be a broken recogniser that refuses it.
            problems.append(str(error))
            continue
        if replayed.status != "passed":
            problems.append(f"{path}: {replayed.explanation}")
    verdict: Literal["passed", "failed"] = "failed" if problems else "passed"
    return CheckResult(
        "fixtures", verdict, len(paths), len(paths), "every saved fixture", "\n".join(problems)
    )


def _partners() -> CheckResult:
    public = {name for name in fast.__all__ if inspect.isroutine(getattr(fast, name))}
    alone = public.difference(*(check.covers for check in all_checks().values()))
    explanation = f"no check covers {', '.join(sorted(alone))}" if alone else ""
    scope = "every public function of fast has a check"
    return CheckResult(
        "partners", "failed" if alone else "passed", len(public), len(public), scope, explanation
    )
