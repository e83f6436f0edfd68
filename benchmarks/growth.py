"""How each method's time grows with the graph: fitted exponents, and the log-log plot of the docs."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import networkx
import numpy as np
from center import FAMILIES, random_weights
from matplotlib import rc_context
from matplotlib.figure import Figure
from peers import agree, to_igraph, to_sage
from timing import figure, print_table, processor_time

from peakless import Graph, as_profile, fast, generators

PLOT = Path(__file__).parent.parent / "docs" / "growth.svg"
PATIENCE = 1.0
"""A curve ends with its first run that takes this many seconds."""
CONVERSION = 0.5
"""It also ends once converting the graph takes this many: Sage needs minutes for 10^6 vertices."""

Curve = tuple[list[int], list[float]]
Method = Callable[[Graph], Callable[[], object]]


def ours(method: Callable[..., fast.Solution], *arguments: str, weighted: bool = False) -> Method:
    """Prepare a method of `fast` for a graph; the result runs it and gives the radius."""

    def prepare(graph: Graph) -> Callable[[], object]:
        profile = as_profile(graph, random_weights(graph) if weighted else None)
        return lambda: method(graph, profile, *arguments).radius

    return prepare


def peers() -> dict[str, Method]:
    return {
        "Sage": lambda graph: partial(to_sage(graph).radius, algorithm="DHV"),
        "NetworkX": lambda graph: partial(networkx.radius, graph.to_networkx(), usebounds=True),
        "igraph": lambda graph: to_igraph(graph).radius,
    }


def descents(within: str) -> dict[str, Method]:
    return {
        "sample-descent": ours(fast.sample_descent, within),
        "cover-descent": ours(fast.cover_descent, within),
        "scan-descent": ours(fast.scan_descent, within),
    }


GRID_SIZES = [1000 * 4**i for i in range(6)]
PANELS: dict[str, tuple[list[Callable[[], Graph]], dict[str, Method]]] = {
    "square grid": (
        [partial(FAMILIES["square grid"], n) for n in GRID_SIZES],
        {**descents("bipartite-helly"), "cut-on-best-neighbor": ours(fast.cut_on_best_neighbor)},
    ),
    "triangular grid": ([partial(FAMILIES["triangular grid"], n) for n in GRID_SIZES], descents("bridged")),
    "co-sun": ([partial(generators.co_sun, 50 * 2**i) for i in range(6)], descents("bridged")),
}
WITHOUT_PEERS: dict[str, tuple[Callable[[int], Graph], dict[str, Method]]] = {
    "tree, weighted": (
        generators.random_tree,
        {"cut-on-best-neighbor": ours(fast.cut_on_best_neighbor, weighted=True)},
    ),
    **{
        f"random {name}, weighted": (
            partial(generators.random_member, name),
            {"sample-descent": ours(fast.sample_descent, name, weighted=True)},
        )
        for name in ("weakly-bridged", "convex-balls", "bipartite-helly", "helly")
    },
}
METHODS = ("sample-descent", "cover-descent", "scan-descent", "cut-on-best-neighbor", "bounding")


def curves(makers: list[Callable[[], Graph]], methods: dict[str, Method]) -> dict[str, Curve]:
    """Edges against seconds, for each method."""
    found: dict[str, Curve] = {name: ([], []) for name in methods}
    running = list(methods)
    for make in makers:
        if not running:
            break
        graph, radii = make(), []
        for name in running.copy():
            conversion, work = processor_time(partial(methods[name], graph), 1)
            if not found[name][0]:
                work()  # Loads the compiled code.
            seconds, radius = processor_time(work, patience=1)
            print(f"{name}, {graph.m:,} edges: {seconds:.3g} s", file=sys.stderr)
            found[name][0].append(graph.m)
            found[name][1].append(seconds)
            radii.append(radius)
            if seconds > PATIENCE or conversion > CONVERSION:
                running.remove(name)
        agree(*radii)
    return found


def exponent(curve: Curve) -> float:
    """The slope through the last three points, where fixed costs matter least."""
    return float(np.polyfit(np.log(curve[0][-3:]), np.log(curve[1][-3:]), 1)[0])


def plot(panels: dict[str, dict[str, Curve]]) -> None:
    picture = Figure(figsize=(11, 4.2), layout="constrained")
    names = list(next(iter(panels.values())))
    for axes, (title, found) in zip(picture.subplots(1, 3, sharey=True), panels.items(), strict=True):
        for name, curve in found.items():
            style = "o-" if name in METHODS else "s--"
            axes.loglog(*curve, style, color=f"C{names.index(name)}", label=name, markersize=4)
        axes.set(title=title, xlabel="edges")
        axes.grid(alpha=0.3)
    picture.axes[0].set_ylabel("seconds")
    picture.legend(*picture.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    with rc_context({"svg.hashsalt": "peakless", "svg.fonttype": "none"}):
        picture.savefig(PLOT, metadata={"Date": None, "Creator": None})


def summary(name: str, families: Iterable[dict[str, Curve]]) -> list[object]:
    """The range of a method's exponents, and of its times over bounding's."""
    found = [
        (exponent(curve), curve[1][-1] / bounding[len(curve[1]) - 1])
        for curves in families
        if (curve := curves.get(name)) and len(bounding := curves["bounding"][1]) >= len(curve[1])
    ]
    ranges = (dict.fromkeys(map(figure, (min(column), max(column)))) for column in zip(*found, strict=True))
    return [f"`{name}`", len(found), *map(" to ".join, ranges)]


def main() -> None:
    measured = {
        title: curves(makers, {"bounding": ours(fast.bounding), **methods, **peers()})
        for title, (makers, methods) in PANELS.items()
    }
    plot(measured)
    for title, (family, methods) in WITHOUT_PEERS.items():
        makers = [partial(family, n) for n in GRID_SIZES[: 6 if title.startswith("tree") else 4]]
        measured[title] = curves(makers, {"bounding": ours(fast.bounding, weighted=True), **methods})
    rows = (
        summary(name, [measured[title] for title in (PANELS if name == "bounding" else measured)])
        for name in METHODS
    )
    header = ["method", "families", "fitted exponent of m", "time / bounding's, at the largest size"]
    print_table("Growth of each method", header, rows)
    print(f"\n![Seconds against edges for every method and peer, on three families]({PLOT.name})")


if __name__ == "__main__":
    main()
