"""Checks of the algorithms that are right on every connected graph."""

import random
from collections.abc import Iterator
from itertools import cycle, islice
from typing import Any

import numpy as np

from peakless import fast, reference
from peakless.fast.base.breadth_first import csr
from peakless.fast.base.floods import flood
from peakless.fast.base.maxima import largest
from peakless.fast.base.renumbering import renumbered
from peakless.fast.base.two_core import Core
from peakless.fast.base.words import WORD, Bounds, flood_word
from peakless.fast.centers.automatic import automatic
from peakless.fast.centers.bounding import Bounding
from peakless.fast.centers.bounds import Candidates
from peakless.fast.centers.pace import Tuning
from peakless.fast.centers.sweeps import radius_function
from peakless.fast.centers.tents import Tents
from peakless.generators import hypercube
from peakless.graph import Graph
from peakless.oracles.differential.registry import Comparison, Inputs, accepted, among, check, same
from peakless.oracles.engine.case import Case

ANY = Inputs(profiles="any", weighted_cases=(1500, 24000))


def is_center(case: Case, found: fast.Solution, at: object = None) -> Iterator[Comparison]:
    """The vertex is central, the radius is exact, and the trace tells the truth about eccentricities."""
    radius = min(case.r.values())
    yield among(found.vertex, (v for v in case.vertices if case.r[v] == radius), at)
    yield same(found.radius, radius, at)
    for step in found.trace:
        if step.vertex is not None:
            yield same(step.value, case.r[step.vertex], (at, step))


def _is_certified(case: Case, found: fast.Solution) -> Iterator[Comparison]:
    yield from is_center(case, found)
    sound = reference.certifies(case.g, case.pi, found.vertex, found.radius, found.certificate or ())
    yield accepted(found.certificate, sound, "a certificate of the radius")


def stretched(case: Case) -> Case:
    """The case with about 20 more vertices, which lie inside its edges or hang on it. Weights repeat."""
    rng, n, edges = random.Random(f"{case}"), case.graph.n, case.graph.edges().tolist()
    hanging = rng.choice([0, 0.2, 0.6])
    for v in range(n, n := n + rng.randrange(10, 30)):
        if not edges or rng.random() < hanging:
            edges.append([rng.randrange(v), v])
        else:
            edge = rng.choice(edges)
            edges.append([v, edge[1]])
            edge[1] = v
    weights = case.weights and tuple(islice(cycle(case.weights), n))
    return Case(Graph.from_indices(n, edges), weights)


@check("distances", ["distances", "eccentricity"], ANY, ["close-maximum"])
def _distances(case: Case) -> Iterator[Comparison]:
    for v in case.vertices:
        yield same(fast.distances(case.graph, v).tolist(), [case.g.d(v, x) for x in case.vertices], v)
        yield same(fast.eccentricity(case.graph, case.profile, v), case.r[v], v)


@check("gathered-levels", ["distances"], Inputs(every_to=(6, 7), examples=(30, 300)))
def _gathered_levels(case: Case) -> Iterator[Comparison]:
    """The search as it runs on the wide levels of a sparse graph."""
    distance, queue = np.empty((2, case.graph.n), dtype=np.uint32)
    for v in case.vertices:
        flood(*csr(case.graph), 1 + v % 4, v, distance, queue)
        yield same(distance.tolist(), [case.g.d(v, x) for x in case.vertices], v)
        yield same(sorted(queue.tolist()), list(case.vertices), v)
        yield same(distance[queue].tolist(), sorted(distance.tolist()), v)


@check("bounding", ["bounding"], ANY)
def _bounding(case: Case) -> Iterator[Comparison]:
    found = fast.bounding(case.graph, case.profile)
    yield from _is_certified(case, found)
    for limit in (1, 3):
        early = fast.bounding(case.graph, case.profile, limit=limit)
        yield same(early.radius, case.r[early.vertex], limit)
        yield accepted(early.searches, early.searches <= limit + 1, "a stop at the limit", limit)
        yield same(early.certificate is None, len(early.trace) < len(found.trace), limit)


@check("bounding-rounds", ["bounding"], Inputs(profiles="zero-one", examples=(60, 500)))
def _bounding_rounds(case: Case) -> Iterator[Comparison]:
    """The first round leaves just those whom neither bound of its two searches rules out."""
    g, pi, r = case.g, case.pi, case.r
    first = fast.bounding(case.graph, case.profile, limit=1).trace[0]

    def left(*searches: tuple[Any, Any]) -> int:
        best = min(r[v] for v, _ in searches)
        return sum(
            all(max(pi[v] * g.d(v, u), pi[x] * (g.d(v, x) - g.d(v, u))) < best for v, x in searches)
            for u in case.vertices
        )

    v = first.vertex
    ends = ((x, y) for x in reference.furthest(g, pi, v) for y in reference.furthest(g, pi, x))
    yield accepted(
        first, any(first.size == left((v, x), (x, y)) for x, y in ends), "both bounds of each search"
    )


def _in_batches(case: Case, words: bool) -> Iterator[Comparison]:
    """Bounding as it runs on a large graph, from its second round on."""
    rng = random.Random(f"{case}")
    job = rng.choice([1, 60, 500, 500, 10**6])  # The size of the rounds, and whether they use threads.
    tuning = Tuning(opening=rng.choice([1, 4]), job=job, renumbering=rng.choice([0, 10**9]), words=words)
    centers = tuple(sorted(reference.center(case.g, case.pi)))
    for keep_ties in (False, True):
        found = Bounding(case.graph, case.profile, keep_ties=keep_ties, tuning=tuning).run()
        yield from _is_certified(case, found)
        yield same(found.centers, centers if keep_ties else None, tuning)
        if not words and case.profile.sort_keys.slack == 1:
            yield accepted(
                found.searches, found.searches <= case.graph.n, "no vertex is searched twice", tuning
            )


_ROUNDS = ["threads", "renumbered", "every-relevant-source", "ties-without-a-search"]


@check(
    "bounding-batches",
    ["bounding", "whole_center"],
    ANY,
    [*_ROUNDS, "batch-of-searches", "better-in-a-batch"],
)
def _bounding_batches(case: Case) -> Iterator[Comparison]:
    return _in_batches(case, words=False)


@check(
    "bounding-words", ["bounding", "whole_center"], ANY, [*_ROUNDS, "word-of-searches", "better-in-a-word"]
)
def _bounding_words(case: Case) -> Iterator[Comparison]:
    return _in_batches(case, words=True)


@check(
    "bounding-chains",
    ["bounding", "whole_center"],
    Inputs(profiles="any", every_to=(5, 6), examples=(30, 200), weighted_cases=(200, 1500)),
    ["chain", "better-on-a-chain", "ties-on-a-chain", "shared-end"],
)
def _bounding_chains(case: Case) -> Iterator[Comparison]:
    """Bounding that clears every chain after its first round."""
    for tried in (case, stretched(case)):
        centers = tuple(sorted(reference.global_minima(tried.r)))
        for keep_ties in (False, True):
            tuning = Tuning(opening=1, chain=0)
            found = Bounding(tried.graph, tried.profile, keep_ties=keep_ties, tuning=tuning).run()
            yield from _is_certified(tried, found)
            yield same(found.centers, centers if keep_ties else None, tried.graph6)


@check("tents", [], Inputs(profiles="any", every_to=(5, 6), weighted_cases=(200, 1500)), ["chain"])
def _tents(case: Case) -> Iterator[Comparison]:
    """What a chain decides against any best value, and not just against those that bounding comes to hold."""
    case = stretched(case)
    graph, profile, core = case.graph, case.profile, Core(*csr(case.graph))
    for walk, _ in filter(None, map(core.chain_at, core.crowded_chains(np.arange(graph.n), 1)[:1])):
        ends = (fast.distances(graph, int(end)) for end in walk[[0, -1]])
        tents = Tents(core, walk, np.arange(1, len(walk)), next(ends), next(ends), profile.given > 0)
        support = reference.support(case.pi)
        yield same(tents.heights().tolist(), [max(case.g.d(x, u) for x in support) for u in tents.inner])
        for best in [u for u in case.vertices[::4] if case.r[u]]:
            candidates = Candidates(profile, np.arange(graph.n, dtype=np.int32), True, best)
            candidates.aim_at(largest(profile, fast.distances(graph, best)))
            tied = candidates.close_under(tents).tolist()
            closed = np.flatnonzero(~candidates.is_open).tolist()
            yield same(tied, [u for u in closed if case.r[u] <= case.r[best]], (case, best))
            yield same({case.r[u] for u in tied} - {case.r[best]}, set(), (case, best))


@check("word-witnesses", ["bounding"], Inputs(every_to=(6, 7), examples=(15, 200)))
def _word_witnesses(case: Case) -> Iterator[Comparison]:
    """A word finds each source a vertex of greatest margin. On a small graph, bounding seldom needs that."""
    n, rng = case.graph.n, random.Random(case.graph6)
    layout = renumbered(case.graph, np.array(rng.sample(range(n), n), dtype=np.int32))
    bar, sources = np.array(rng.choices(range(1, 9), k=n), dtype=np.int32), layout.vertex[:WORD]
    bounds = Bounds(np.zeros(n), *np.zeros((2, n), dtype=np.int32))
    found = flood_word(layout, sources, np.zeros((n, len(sources))), layout.place, bounds, bar[layout.vertex])
    for v, x, far in np.column_stack([sources, *found]).tolist():
        greatest = max([-2, *(2 * case.g.d(v, y) - bar[y] for y in case.vertices if y != v)])
        yield same(2 * case.g.d(v, x) - bar[x] if far else -2, greatest, v)
        yield among(far, [0, case.g.d(v, x)], v)


@check(
    "automatic",
    ["bounding"],
    Inputs(profiles="any", every_to=(6, 7), weighted_cases=(400, 4000)),
    ["class-algorithm", "plainly-not-chordal"],
)
def _automatic(case: Case) -> Iterator[Comparison]:
    """`auto`, made to look for a class after one round."""
    choice = automatic(case.graph, case.profile, tuning=Tuning(opening=1, class_algorithm=0))
    yield from _is_certified(case, choice.solution)
    stalls = fast.bounding(case.graph, case.profile, limit=1).certificate is None
    yield same(choice.method != "bounding", stalls and reference.is_member(case.g, "chordal"), choice.method)


@check("whole-center", ["whole_center", "brute_force"], ANY)
def _whole_center(case: Case) -> Iterator[Comparison]:
    for method in (fast.whole_center, fast.brute_force):
        found = method(case.graph, case.profile)
        yield same(found.centers, tuple(sorted(reference.center(case.g, case.pi))), method.__name__)
        yield from _is_certified(case, found)


@check("eccentricities", ["eccentricities"], ANY, ["bit-parallel", "close-offer", "products-multiplied-out"])
def _eccentricities(case: Case) -> Iterator[Comparison]:
    expected = [case.r[v] for v in case.vertices]
    yield same(fast.eccentricities(case.graph, case.profile), expected)
    for words in (False, True):
        r = radius_function(case.graph, case.profile, Tuning(words=words))
        yield same(r.exact(r.ranks), expected, words)


@check(
    "eccentricities-large",
    ["eccentricities", "bounding", "whole_center"],
    Inputs(profiles="any", every_to=(3, 4), random_to=(4, 6), examples=(3, 20), weighted_cases=(4, 20)),
    branches=["threads", "renumbered", "bit-parallel", "one-search-a-source", "word-of-searches"],
)
def _centers_large(case: Case) -> Iterator[Comparison]:
    """Full words: the case's graph on a cycle of 150 vertices or on the 7-cube, its weights repeated."""
    n, ring = case.graph.n, np.column_stack([np.arange(150), np.roll(np.arange(150), 1)])
    for added in (ring, hypercube(7).edges()):
        graph = Graph.from_indices(n + added.max(), np.concatenate([case.graph.edges(), added + n - 1]))
        large = Case(graph, tuple(islice(cycle(case.weights or [1]), graph.n)))
        for words in (False, True):
            r = radius_function(large.graph, large.profile, Tuning(job=1, words=words))
            yield same(r.exact(r.ranks), [large.r[v] for v in large.vertices], words)
            yield from _in_batches(large, words)
