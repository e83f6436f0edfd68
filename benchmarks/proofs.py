"""What a checked proof costs, in CPU seconds of whole commands with one worker.

With a number of seconds as its argument, each class grows from its size until a proof takes longer than that.
"""

import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import print_table

from peakless.oracles.search.synthesis import MAX_VERTICES

ENOUGH = float(sys.argv[1]) if sys.argv[1:] else 0

# Classes whose radius functions are all G²-unimodal: the paper proves it for the first five.
SIZES = {
    "weakly-bridged": 16,
    "bridged": 15,
    "convex-balls": 16,
    "bipartite-helly": 15,
    "cube-free-median": 16,
    "helly": 14,
    "chordal": 14,
    "hereditary-modular": 15,
    "chordal-bipartite": 12,
    "tree": 14,
}


def seconds(*arguments: object) -> float:
    """The CPU time of a run of Python, with all that it starts. It must succeed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def proof(name: str, n: int) -> tuple[float, float, float]:
    """The time to build, solve and check; the time of check.py; and the megabytes of the folder."""
    query = ["--engine", "synthesize", "--class", name, "--vertices", n, "--expect", "none", "--workers", 1]
    with tempfile.TemporaryDirectory() as folder:
        made = seconds("-m", "peakless", "search", *query, "--proof", folder)
        checked = seconds("-I", Path(folder, "check.py"))
        size = sum(path.stat().st_size for path in Path(folder).iterdir()) / 1e6
    print(f"{name} on {n} vertices: {made:.1f} s, {checked:.1f} s, {size:.1f} MB", file=sys.stderr)
    return made, checked, size


def reach() -> Iterator[list[object]]:
    for name, n in SIZES.items():
        while (cost := proof(name, n))[0] <= ENOUGH and n < MAX_VERTICES:
            n += 1
        yield [name, n, *cost]


def main() -> None:
    print_table(
        "A checked proof of G²-unimodality",
        ["class", "vertices", "proof, s", "check.py, s", "folder, MB"],
        reach(),
    )


if __name__ == "__main__":
    main()
