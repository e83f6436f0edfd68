"""`center` where it needs many searches: on chains, and beside its own methods.

Arguments pick tables. `co_suns` and `kinds_of_number` run only if they are named.
"""

import sys
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
from hard_families import ASSORTED, circulant, cycle, profiles, regular, subdivided, tailed_co_sun, torus
from peers import agree, both_orders
from timing import print_table, processor_time

from peakless import Graph, as_profile, center, fast, generators

Rows = Iterator[list[object]]


def chains() -> Rows:
    """Each edge of a small graph is subdivided. The figures are those of the slower numbering."""
    center(subdivided(torus(16).edges(), 200))  # It loads the compiled code.
    center(regular(3, 5000))
    for name, edges, size in (
        ("ring", cycle(3).edges(), 30_000),
        ("ring", cycle(3).edges(), 300_000),
        ("8 by 8 torus", torus(64).edges(), 30_000),
        ("necklace of 50 rings", cycle(50).edges().repeat(2, axis=0), 30_000),
        ("Möbius ladder", circulant(200, [1, 100]).edges(), 30_000),
        ("random cubic", regular(3, 1000).edges(), 30_000),
    ):
        orders = [graph for _, graph in both_orders(subdivided(edges, size // len(edges) - 1))]
        runs = [processor_time(partial(center, graph), 3, patience=0.5) for graph in orders]
        seconds, searches = max((seconds, found.searches) for seconds, found in runs)
        yield [name, orders[0].n, 1 if name == "ring" else len(edges), searches, seconds * 1e3]


def against_own_methods() -> Rows:
    """The three graphs on which `auto` does worst."""
    yield from sorted(each_graph(), key=lambda row: -row[2])[:3]


def each_graph() -> Rows:
    """For each graph, the worst ratio over the profiles. Brute force costs the same for all of them."""
    timed = partial(processor_time, repeats=5, patience=0.1)
    for name, build in ASSORTED.items():
        graph, ratios = build(), []
        brute_force = timed(partial(center, graph, method="brute-force"))[0]
        is_chordal = fast.recognize(graph, "chordal").member
        for weights in profiles(graph.n).values():
            profile = as_profile(graph, weights)
            methods = ["bounding", *["sample-descent"] * is_chordal]
            methods += ["scan-descent", "cover-descent"] * (is_chordal and profile.is_zero_one)
            best = min(brute_force, *(timed(partial(center, graph, profile, m))[0] for m in methods))
            auto, found = timed(partial(center, graph, profile))
            whole, every = timed(partial(center, graph, profile, all=True))
            sweep, r = timed(partial(fast.eccentricities, graph, profile))
            agree(found.radius, every.radius, min(r))
            agree(every.centers, tuple(v for v in range(graph.n) if r[v] == found.radius))
            ratios.append([auto / best, whole / brute_force, whole / sweep, (whole - sweep) * 1e3])
        *worst, excess = np.max(ratios, axis=0).tolist()
        yield [name, graph.n, *worst, max(0.0, excess)]


def co_suns() -> Rows:
    graphs = {"co-sun": generators.co_sun(2000), "co-sun with tails": tailed_co_sun(400, 30)}
    for name, graph in graphs.items():
        for method in ("auto", "bounding", "brute-force", "scan-descent"):
            seconds, found = processor_time(partial(center, graph, method=method), 5, patience=1)
            agree(found.radius, center(graph).radius)
            yield [name, graph.n, f"`{method}`", found.searches, seconds * 1e3]


def kinds_of_number() -> Rows:
    co_sun, trees, cubic = generators.co_sun(2000), generators.tree_product(200, 200), regular(3, 6000)
    runs: list[tuple[str, str, Graph, Callable[..., object]]] = [
        ("co-sun", "`auto`", co_sun, center),
        ("random cubic", "`auto --all`", cubic, partial(center, all=True)),
        ("random cubic", "eccentricities", cubic, lambda g, w: fast.eccentricities(g, as_profile(g, w))),
        ("product of trees", "`auto`", trees, center),
        (
            *("product of trees", "`cut-on-best-neighbor`", trees),
            partial(center, method="cut-on-best-neighbor", assume="cube-free-median"),
        ),
    ]
    for name, method, graph, run in runs:
        whole = np.random.default_rng(0).integers(4 * 10**8, 5 * 10**8, graph.n)
        listed = whole.tolist()
        forms = [
            whole,
            whole / (4e8 + 1),
            [weight * 2**70 + 1 for weight in listed],
            [Fraction(weight**2, weight + 1) for weight in listed],
            [Decimal(weight) / 7 for weight in listed],
        ]
        unit, *others = (processor_time(partial(run, graph, form), 5, patience=0.4)[0] for form in forms)
        yield [name, graph.n, method, unit * 1e3, *(seconds / unit for seconds in others)]


TABLES: dict[Callable[[], Rows], tuple[str, list[str]]] = {
    chains: ("Subdivided graphs", ["chains", "searches run", "ms"]),
    against_own_methods: (
        "auto beside the other methods, worst of seven profiles, on the worst three of 14 graphs",
        [
            "`auto` / best method",
            "`--all` / brute force",
            "`--all` / all eccentricities",
            "most ms over them",
        ],
    ),
    co_suns: ("Co-suns", ["method", "searches run", "ms"]),
    kinds_of_number: (
        "Cost of exact weights, over that of integers",
        ["method", "integers, ms", "floats", "100-bit integers", "fractions", "decimals"],
    ),
}

if __name__ == "__main__":
    for rows, (title, columns) in TABLES.items():
        if rows.__name__ in (sys.argv[1:] or ["chains", "against_own_methods"]):
            print_table(title, ["input", "vertices", *columns], rows())
