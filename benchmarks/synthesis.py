"""Z3 choosing the graph, and what the sieve saves a search over all graphs."""

import time
from collections.abc import Iterator
from functools import partial

from timing import best_time, print_table

import peakless

search = partial(peakless.search, save=None)

# The class, the vertices, and the verdict that is known.
QUERIES = [
    ("weakly-modular", 8, "found"),
    ("helly", 10, "none"),
    ("cube-free-median", 10, "none"),
    ("weakly-bridged", 12, "none"),
]


def cpu_seconds(name: str, n: int, known: str, encoding: str) -> float:
    start = time.process_time()
    done = search(engine="synthesize", vertices=n, classes=name, encoding=encoding, workers=1)
    if done.verdict != known:
        raise SystemExit(f"{name} on {n} vertices gave {done.verdict}, not {known}")
    return time.process_time() - start


def encodings() -> Iterator[list[object]]:
    for query in QUERIES:
        uc, definition = (cpu_seconds(*query, encoding=name) for name in ("uc", "definition"))
        yield [*query, uc, definition, definition / uc]


def sifting() -> Iterator[list[object]]:
    for n, classes in (7, ()), (8, ("weakly-bridged",)):
        work = partial(search, vertices=n, classes=classes, all=True)
        sifted, first = best_time(work, repeats=3, patience=2)
        unsifted, second = best_time(partial(work, sift=False), repeats=1)
        if first.counterexamples != second.counterexamples:
            raise SystemExit(f"the sieve changed the finds of: {first.scope}")
        yield [first.scope, len(first.counterexamples), sifted, unsifted, unsifted / sifted]


def main() -> None:
    search(max_vertices=6)
    print_table(
        "Z3 chooses the graph: a violation of G²-unimodality, in CPU time",
        ["class", "vertices", "verdict", "uc, s", "definition, s", "ratio"],
        encodings(),
    )
    print_table(
        "Search over all graphs, with and without the sieve",
        ["scope", "finds", "sifted, s", "Z3 alone, s", "ratio"],
        sifting(),
    )


if __name__ == "__main__":
    main()
