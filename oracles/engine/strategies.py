"""Hypothesis strategies for connected graphs, the members of each class, and profiles.

Members are built, never filtered, so no example is thrown away. A graph is a size and a seed: that is cheap
to draw, and Hypothesis shrinks the size. Weights and lengths are drawn choice by choice, so it shrinks each.
"""

import functools
from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from hypothesis import currently_in_test_context, note
from hypothesis import strategies as st

from peakless.classes import require_class
from peakless.errors import InputError, quoted
from peakless.generators.families import renumbered, whole
from peakless.generators.members import varied_member
from peakless.generators.profiles import KINDS as _MAKERS
from peakless.graph import Graph
from peakless.oracles.engine import fixtures, lengths, weights
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.shapes.scalable import ring_road

Weights = tuple[Any, ...]

KINDS = tuple(_MAKERS)
"""The kinds of profile."""

LENGTH_KINDS = tuple(lengths.KINDS)
"""The kinds of lengths."""

_SEEDS, _OFFSET = 2**32, 3**50
_FIXTURE_SHARE = 0.1
_MOST_CHOICES = 200


def _choices(low: int, high: int) -> st.SearchStrategy[tuple[int, int]]:
    """A number from `low` to `high`, which shrinks towards `low`, and a seed.

    They are one draw, because with two Hypothesis sets a third of the numbers to `low`. It also likes to
    draw the constants of whatever modules are loaded; none lies this far out, so its seed alone decides.
    """
    drawn = st.integers(_OFFSET + low * _SEEDS, _OFFSET + (high + 1) * _SEEDS - 1)
    return drawn.map(lambda number: divmod(number - _OFFSET, _SEEDS))


class _Shrinkable(Random):
    """Seeded choices, each of which Hypothesis can lower, as far as one example has room.

    It draws a number for each. Nearly all stand for the seeded choice, so its likings skew nothing.
    """

    def __init__(self, draw: Callable[[st.SearchStrategy[int]], int]) -> None:
        self._draw, self._left = draw, _MOST_CHOICES
        self._seeded = Random(draw(_choices(0, 0).map(sum)))

    def _randbelow(self, count: int) -> int:
        self._left, seeded = self._left - 1, self._seeded.randrange(count)
        if self._left < 0:
            return seeded
        return min(seeded, self._draw(st.integers(_OFFSET, _OFFSET + 256 * count)) - _OFFSET)

    def random(self) -> float:
        coarse, fine = self._randbelow(128), self._seeded.random()
        return (coarse + fine) / 128 if coarse else 0.0


def _drawn(make: Callable[[Random], Any]) -> st.SearchStrategy[Any]:
    return st.composite(lambda draw: make(_Shrinkable(draw)))()


def _members(within: str | None, low: int, high: int) -> st.SearchStrategy[tuple[Graph, Weights | None]]:
    """Graphs in random order, of which that of a fixture brings its weights."""
    low = whole("min_vertices", low)
    high = whole("max_vertices", high, low)
    kept = [pair for pair in _shipped(within and require_class(within)) if low <= pair[0].n <= high]

    def build(n: int, seed: int) -> tuple[Graph, Weights | None]:
        rng, weights = Random(seed * (high + 1) + n), None
        # A fixture has just the size drawn, or a smaller one that passes would stop the shrinking.
        if rng.random() < _FIXTURE_SHARE and (fitting := [pair for pair in kept if pair[0].n == n]):
            graph, weights = rng.choice(fitting)
        else:
            graph = varied_member(within, n, rng)
        numbers = rng.sample(range(graph.n), graph.n)
        return renumbered(graph, numbers), weights and tuple(
            weights[numbers.index(v)] for v in range(graph.n)
        )

    return _choices(low, high).map(lambda choice: build(*choice))


def graphs(
    within: str | None = None, *, min_vertices: int = 1, max_vertices: int = 12
) -> st.SearchStrategy[Graph]:
    """Connected graphs on 0..n-1 in random order; members of the class `within` if it is given.

    One draw in ten is the graph of a shipped fixture, if one has the size drawn.
    """
    return _members(within, min_vertices, max_vertices).map(lambda pair: pair[0])


def profiles(n: int, *, kinds: Iterable[str] | None = None) -> st.SearchStrategy[Weights]:
    """Tuples of `n` non-negative weights, one of them positive, of the given `KINDS` or of all."""
    n, chosen = whole("n", n), _checked_kinds(kinds)
    return _drawn(lambda rng: _MAKERS[rng.choice(chosen)](n, rng))


def weighted_graphs(
    within: str | None = None,
    *,
    min_vertices: int = 1,
    max_vertices: int = 12,
    kinds: Iterable[str] | None = None,
) -> st.SearchStrategy[tuple[Graph, Weights]]:
    """Pairs of a graph from `graphs` and a profile from `profiles`. A fixture may bring its own."""
    chosen = _checked_kinds(kinds)

    def weighted(pair: tuple[Graph, Weights | None]) -> st.SearchStrategy[tuple[Graph, Weights]]:
        graph, own = pair
        drawn = profiles(graph.n, kinds=chosen)
        return st.tuples(st.just(graph), drawn | st.just(own) if own and _kind_of(own) & {*chosen} else drawn)

    return _members(within, min_vertices, max_vertices).flatmap(weighted)


def networks(
    *, min_vertices: int = 1, max_vertices: int = 12, kinds: Iterable[str] | None = None
) -> st.SearchStrategy[tuple[Graph, Weights, Weights]]:
    """A connected graph, a profile, and lengths of the given `LENGTH_KINDS` in the order of `graph.edges()`.

    One graph in three is a ring with dead ends, and one profile in three is all 1.
    """
    low, chosen = whole("min_vertices", min_vertices), _checked_kinds(kinds, LENGTH_KINDS)

    def build(choice: tuple[int, int]) -> st.SearchStrategy[tuple[Graph, Weights, Weights]]:
        n, rng = choice[0], Random(str(choice))
        graph = varied_member(None, n, rng) if rng.randrange(3) else ring_road(n, rng)
        return st.tuples(
            st.just(renumbered(graph, rng.sample(range(graph.n), graph.n))),
            profiles(graph.n) if rng.randrange(3) else st.just((1,) * graph.n),
            _drawn(lambda drawing: lengths.KINDS[drawing.choice(chosen)](graph.m, drawing)),
        )

    return _choices(low, whole("max_vertices", max_vertices, low)).flatmap(build)


def solver_inputs(
    within: str | None = None,
    *,
    min_vertices: int = 1,
    max_vertices: int = 12,
    max_weight: int | None = None,
) -> st.SearchStrategy[tuple[Any, dict[int, int]]]:
    """Arguments as `validate` passes them: a NetworkX graph on 0..n-1, and a dict of integer weights.

    Without `max_weight`, n times a weight fits in 63 bits. A failing example's edges and weights are printed.
    """
    top = max_weight if max_weight is None else whole("max_weight", max_weight, 1, 10**100)
    domain = Domain(profiles="integers", max_weight=top, firm_bounds=True)

    def build(graph: Graph, rng: Random) -> tuple[Any, dict[int, int]]:
        profile = weights.drawn(domain, graph, rng) or ()
        if currently_in_test_context():
            note(f"edges {graph.edges().tolist()}, weights {list(profile)}")
        return graph.to_networkx(), dict(enumerate(profile))

    drawn = graphs(within, min_vertices=min_vertices, max_vertices=max_vertices)
    return drawn.flatmap(lambda graph: _drawn(functools.partial(build, graph)))


def _checked_kinds(kinds: Iterable[str] | None, known: tuple[str, ...] = KINDS) -> tuple[str, ...]:
    chosen = known if kinds is None else (kinds,) if isinstance(kinds, str) else tuple(kinds)
    if not chosen or not set(chosen) <= set(known):
        raise InputError(f"kinds must be some of {', '.join(known)}, not {quoted(chosen)}")
    return chosen


def _kind_of(weights: Weights) -> set[str]:
    """The kinds that may stand for a fixture's profile."""
    if any(isinstance(weight, float) for weight in weights):
        return {"floats"}
    if not all(isinstance(weight, int) for weight in weights):
        return {"fractions"}
    if max(weights) == 1:
        return {"zero-one", "sparse", "ties"}
    return {"huge"} if max(weights) >= 2**31 else {"sparse", "ties"}


@functools.cache
def _shipped(within: str | None) -> list[tuple[Graph, Weights | None]]:
    """The distinct inputs of the shipped fixtures that lie in the class."""
    pairs = {(kept.graph6, kept.weights): (kept.graph, kept.weights) for kept in fixtures.shipped().values()}
    return [pair for pair in pairs.values() if Domain(within).has_in_class(pair[0])]
