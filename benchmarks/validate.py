"""How fast `validate` calls programs, and how soon it catches solvers that are wrong only on large graphs.

It prints the first by default, and the second with the argument `catches`.
"""

import statistics
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from timing import print_table

import peakless

ROOT = Path(__file__).parent.parent
SEEDS = range(5)
TRIVIAL = """
import sys
while head := sys.stdin.readline():
    n, m = map(int, head.split())
    for _ in range(m + 1):
        sys.stdin.readline()
    print("yes" if m == n - 1 else "no", flush=True)
"""


def rates() -> Iterator[list[object]]:
    command = [sys.executable, "-S", "-c", TRIVIAL]
    options = {"task": "recognize", "within": "tree", "command": command, "save": None}
    peakless.assert_valid(**options, time_limit=0.1)  # It loads and compiles what the others need.
    for name, most in (("graphs to 8 vertices", 8), ("all stages", None)):
        runs = [
            peakless.assert_valid(**options, max_vertices=most, time_limit=8, persistent=persistent)
            for persistent in (False, True)
        ]
        once, kept = (run.cases / run.seconds for run in runs)
        yield [name, once, kept, kept / once]


def catches() -> Iterator[list[object]]:
    sys.path.append(str(ROOT / "tests" / "support"))
    import_module("peakless.api.validate")._SHRINK_SECONDS["quick"] = 0
    blind = {f"`{f.__name__}`": (f, options) for f, options in import_module("blind_solvers").BLIND.items()}
    for name, (function, options) in {**import_module("wrong_solvers").WRONG_WHEN_LARGE, **blind}.items():
        runs = [peakless.validate(function, seed=seed, save=None, **options) for seed in SEEDS]
        seconds = [run.seconds for run in runs]
        yield [
            name,
            f"{sum(not run for run in runs)} of {len(runs)}",
            statistics.median(seconds),
            max(seconds),
        ]


def main(asked: list[str]) -> None:
    if "rates" in asked or not asked:
        header = ["inputs", "started for each", "`--persistent`", "ratio"]
        print_table("Cases a second, for a Python program that recognises trees", header, rates())
    if "catches" in asked:
        print_table("Wrong solvers on five seeds", ["fault", "caught", "median s", "worst s"], catches())


if __name__ == "__main__":
    main(sys.argv[1:])
