"""The one way in which a run draws weights. The patterns are those of `generators.profiles`."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, product
from random import Random

import numpy as np

from peakless import reference
from peakless.generators import profiles
from peakless.graph import Graph
from peakless.oracles.engine.case import Numbers, metric_of
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.shapes.symmetric import automorphism

EVERY_SUBSET_TO = 8
"""A larger graph gets a sample of its 0-1 profiles."""
SAMPLED_PROFILES = 24
SAMPLED = ("zero-one", "sampled")
"""The kinds of profiles that a claim is tried on one by one."""

_SMALL = 100
_MOST_SEARCHES = 64  # For a diametral pair.


def drawn(
    domain: Domain, graph: Graph, rng: Random, heavy: bool | None = None, longest: int = 1
) -> Numbers | None:
    """Weights in the domain, full of ties. `heavy` ones reach the sizes at which machine numbers fail."""
    if not domain.weighted:
        return None
    n, weights = graph.n, Numbers()
    if domain.profiles == "zero-one":
        weights = profiles.zero_one(n, rng)
    elif domain.profiles == "integers":
        heavy = rng.random() > 0.7 if heavy is None else heavy
        weights = (profiles.heavy if heavy else profiles.light)(n, rng, domain.heaviest(n, longest))
    elif domain.profiles != "any":
        weights = profiles.light(n, rng, _SMALL)
    elif domain.lengths and rng.random() < 0.2:
        weights = (1,) * n
    else:
        weights = rng.choice(_OF_ANY_KIND)(n, rng)
    is_sparse = 8 < n <= 64 and n - weights.count(0) <= 8
    return _far_apart(weights, graph, rng) if is_sparse and rng.random() < 0.55 else weights


_OF_ANY_KIND = [*profiles.KINDS.values(), profiles.zero_one, *[profiles.ties, profiles.rescaled] * 3]


def _far_apart(weights: Numbers, graph: Graph, rng: Random) -> Numbers:
    """The positive weights moved to vertices that are furthest from each other, or nearly."""
    g, support = metric_of(graph), [rng.randrange(graph.n)]
    positive = [weight for weight in weights if weight]
    for _ in positive[1:]:
        distance = g.distances(rng.choice(support))
        free = [v for v in range(graph.n) if v not in support]
        least = max(distance[v] for v in free) - rng.randrange(2)
        support.append(rng.choice([v for v in free if distance[v] >= least]))
    moved = dict(zip(support, positive, strict=True))
    return tuple(moved.get(v, 0) for v in range(graph.n))


def suggested(domain: Domain, graph: Graph, rng: Random) -> list[Numbers]:
    """All ones, a diametral pair, and in a drawn order the other profiles that the graph suggests.

    Those are the vertices of least degree, each colour class, all but a few vertices, the degrees, and the
    weights that put all vertices equally far from one.
    """
    g, n = metric_of(graph), graph.n
    degrees, every = np.diff(graph.indptr).tolist(), set(range(n))
    rows = ((v, g.distances(v)) for v in rng.sample(range(n), min(n, _MOST_SEARCHES)))
    pair = max(((v, max(row, key=row.__getitem__)) for v, row in rows), key=lambda ends: g.d(*ends))
    side, leaves = reference.color_class(g, 0), {v for v in every if degrees[v] == min(degrees)}
    few = [set(rng.sample(range(n), min(k, n))) for k in (1, 2, 3)]
    sets = [leaves, side, every - side, *(every - part for part in (leaves, set(pair), *few))]
    others = [_indicator(n, part) for part in sets]
    if domain.profiles != "zero-one":
        distance = g.distances(pair[0])
        unit = math.lcm(*range(1, min(max(distance.values()), 10) + 1))
        others += [tuple(degrees), tuple(distance[v] and unit // distance[v] for v in range(n))]
    rng.shuffle(others)
    return list(dict.fromkeys(filter(any, [(1,) * n, _indicator(n, pair), *others])))


def _indicator(n: int, support: Collection[int]) -> Numbers:
    return tuple(int(v in support) for v in range(n))


def sparse(d: Sequence[Sequence[int]], colors: Sequence[int], size: int, rng: Random) -> Iterator[Numbers]:
    """Every 0-1 profile with a support of this size, given the distances; the widest first.

    One is left out if automorphisms take it to an earlier one. Only vertices of one colour are exchanged.
    """
    n, seen = len(d), set[frozenset[int]]()
    turns = [automorphism(d, colors, rng) for _ in range(4 * (len(set(colors)) < n))]

    def width(support: tuple[int, ...]) -> int:
        return sum([d[u][v] for u, v in combinations(support, 2)])

    for support in map(frozenset, sorted(combinations(range(n), size), key=width, reverse=True)):
        if support not in seen:
            seen.add(support)
            images = [support]
            for image in images:
                images += (fresh := {frozenset(turn[v] for v in image) for turn in turns} - seen)
                seen |= fresh
            yield _indicator(n, support)


def thorough(domain: Domain, graph: Graph, rng: Random) -> list[Numbers]:
    """All 0-1 profiles of a small graph, or those that a larger suggests, and a sample; lightest first."""
    n, zero_one = graph.n, Domain(profiles="zero-one")
    chosen: set[Numbers] = (
        {*product((0, 1), repeat=n)} - {(0,) * n}
        if n <= EVERY_SUBSET_TO
        else {*suggested(domain, graph, rng)}
    )
    for kind in [zero_one] * (n > EVERY_SUBSET_TO) + [domain] * (domain.profiles == "sampled"):
        chosen.update(drawn(kind, graph, rng) or () for _ in range(SAMPLED_PROFILES))
    return sorted(chosen, key=lambda weights: (sum(weights), weights))
