"""All connected graphs with at most 8 vertices. `data/connected.g6` is the output of `geng -c`."""

import functools
from pathlib import Path

from peakless.graph import Graph

__all__ = ["SHIPPED_VERTICES", "connected_graphs", "members"]

SHIPPED_VERTICES = 8


@functools.cache
def connected_graphs(n: int) -> tuple[str, ...]:
    """The graph6 codes of the connected graphs on `n` vertices, one for each isomorphism type."""
    if not 1 <= n <= SHIPPED_VERTICES:
        raise ValueError(f"the catalogue holds graphs on 1 to {SHIPPED_VERTICES} vertices, not {n}")
    codes = (Path(__file__).parent / "data" / "connected.g6").read_text().split()
    return tuple(code for code in codes if ord(code[0]) == 63 + n)


@functools.cache
def members(n: int, within: str | None) -> tuple[str, ...]:
    """Those of `connected_graphs(n)` that the recogniser in `fast` puts in the class `within`."""
    if within is None:
        return connected_graphs(n)
    from peakless import fast

    return tuple(code for code, graph in _decoded(n).items() if fast.recognize(graph, within).member)


@functools.cache
def _decoded(n: int) -> dict[str, Graph]:
    return {code: Graph.from_graph6(code) for code in connected_graphs(n)}
