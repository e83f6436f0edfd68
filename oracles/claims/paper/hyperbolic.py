"""Section 8: hyperbolic and coarse Helly graphs."""

import functools
import math
from collections.abc import Iterator
from itertools import permutations

from peakless import reference as ref
from peakless.oracles.claims.constructions import cycle_with_three_spokes
from peakless.oracles.claims.formulas import all_profiles, at_most, require
from peakless.oracles.claims.model import Requirements, Values, claim
from peakless.oracles.claims.phrases import distance_rows, is_minimum, middles, scans, subsets
from peakless.oracles.claims.stronger import stronger
from peakless.oracles.claims.tubes import capped_tube, leg_ends
from peakless.oracles.engine.domain import Domain, Family, only
from peakless.reference import Metric

ZERO_ONE = Domain(None, "zero-one", every_to=(6, 7), min_vertices=2)
GAPS = Domain()
TUBES = Family("the capped tubes for k = 0 to {}", lambda top: map(capped_tube, range(top + 1)), (2, 2))
SPOKED = Family(
    "the cycles with three spokes for α = 1 to {}",
    lambda top: map(cycle_with_three_spokes, range(1, top + 1)),
    (3, 4),
)

_THREE_AND_A_HALF = (
    "Proved: the four-point condition on c, u, w and a vertex furthest from c, with scans-near-diameter, "
    "gives r(c) <= rad + 3δ + 1/2. That is enough for δ >= 1/2, and for δ = 0 since r(c) is an integer."
)

_delta = functools.lru_cache(maxsize=2048)(ref.hyperbolicity)
_gap = functools.lru_cache(maxsize=2048)(ref.helly_gap)


@stronger("2-delta", "with 2δ + 1", factor=2)
@claim("Proposition 8.1", Domain(), fast="hyperbolicity")
def hyperbolic_peakless(g: Metric, factor: int = 4) -> Requirements:
    """All radius functions of a δ-hyperbolic graph are (4δ + 1)-weakly peakless."""
    yield all_profiles("peakless", int(factor * _delta(g)) + 1)


@stronger("minus-1", "with 4δ - 1", less=1)
@claim("Proposition 8.1, sharpened", Domain())
def hyperbolic_peakless_sharp(g: Metric, less: int = 0) -> Requirements:
    """For δ > 0, all radius functions of a δ-hyperbolic graph are 4δ-weakly peakless."""
    if _delta(g):
        yield all_profiles("peakless", int(4 * _delta(g)) - less)


@stronger("any-class", "on every graph", anywhere=True)
@stronger("half", "with √n / 2", factor=4)
@claim("Section 8.1", Domain())
def hyperbolicity_root(g: Metric, anywhere: bool = False, factor: int = 1) -> Requirements:
    """A weakly modular graph, or one with convex balls, has hyperbolicity at most √n."""
    given = anywhere or ref.is_member(g, "weakly-modular") or ref.is_member(g, "convex-balls")
    if given:
        yield at_most(factor * _delta(g) ** 2, len(g.vertices))


@claim("Section 8.1, with constants of our own", Domain("median", every_to=(8, 8)))
def median_grids(g: Metric) -> Requirements:
    """The hyperbolicity of a median graph is the greatest side of an isometric square grid.

    A grid of side k has δ = k. Four vertices of hyperbolicity δ lie, as a metric, on paths that hang from the
    corners of a grid with sides δ and at least δ, and in this class that grid is present.
    """
    yield require(_delta(g) == ref.largest_grid(g, "square"), delta=_delta(g))


@claim("Section 8.1, with constants of our own", Domain("bipartite-helly", every_to=(8, 8)))
def bipartite_helly_grids(g: Metric) -> Requirements:
    """The hyperbolicity of a bipartite Helly graph is the greatest side of an isometric square grid."""
    return median_grids(g)


@stronger("plus-half", "with δ <= k + 1/2", halves=1)
@claim("Section 8.1, with constants of our own", Domain("helly"))
def helly_grids(g: Metric, halves: int = 3) -> Requirements:
    """If the largest isometric king grid of a Helly graph has side k, then ⌊k/2⌋ <= δ <= k + 3/2.

    The middles of the grid's sides give the lower bound. The injective hull of four vertices of hyperbolicity
    δ holds a square of side δ in the maximum norm, whose integer points make a king grid of side ⌊δ⌋ - 1.
    """
    k = ref.largest_grid(g, "king")
    yield require(k // 2 <= _delta(g), k=k)
    yield at_most(2 * _delta(g), 2 * k + halves, k=k)


@stronger("half", "with δ <= k/2", halves=1)
@claim("Section 8.1, with constants of our own", Domain("weakly-bridged"))
def weakly_bridged_grids(g: Metric, halves: int = 4) -> Requirements:
    """If the largest isometric lozenge of a weakly bridged graph has side k, then k/2 <= δ <= 2k (the 2k is
    only a guess), and the largest isometric deltoid has a side from k to 2k + 1."""
    k = ref.largest_grid(g, "lozenge")
    yield require(k <= 2 * _delta(g) and k <= ref.largest_grid(g, "deltoid") <= 2 * k + 1, k=k)
    yield at_most(2 * _delta(g), halves * k, k=k)


@stronger("half", "at most 1/2", twice=1)
@claim("Section 8.1", Domain("chordal"))
def chordal_hyperbolicity(g: Metric, twice: int = 2) -> Requirements:
    """A chordal graph has hyperbolicity at most 1."""
    yield at_most(2 * _delta(g), twice)


@stronger("delta", "with δ for 2δ", factor=1)
@claim("Section 1.2", ZERO_ONE, fast="scan_descent")
def scans_near_diameter(g: Metric, pi: Values, r: Values, factor: int = 2) -> Requirements:
    """Two furthest-point scans of a 0-1 profile find a pair at distance at least its diameter minus 2δ."""
    least = ref.diameter(g, ref.support(pi)) - factor * _delta(g)
    return (at_most(least, g.d(u, w), u=u, w=w) for u, w in scans(g, pi))


def _scanned_middles(g: Metric, pi: Values) -> Iterator[tuple[int, int, int]]:
    return ((u, w, c) for u, w in {tuple(sorted(pair)) for pair in scans(g, pi)} for c in middles(g, u, w))


def _center_near_middle(g: Metric, pi: Values, r: Values, more: int, factor: int = 5) -> Requirements:
    center, reach = ref.global_minima(r), factor * _delta(g) + more
    pairs = {c: (u, w) for u, w, c in sorted(_scanned_middles(g, pi))}
    far, u, w, c = max((max(map(g.distances(c).__getitem__, center)), *pairs[c], c) for c in pairs)
    yield at_most(far, reach, u=u, w=w, c=c, delta=_delta(g))


@claim("Section 8.1", ZERO_ONE, refuted=True)
def center_within_5_delta(g: Metric, pi: Values, r: Values) -> Requirements:
    """The center of a 0-1 profile lies within 5δ of the middle vertex c that two scans give."""
    return _center_near_middle(g, pi, r, 0)


@stronger("2-delta", "with 2δ for 5δ", factor=2)
@stronger("3-delta", "with 3δ for 5δ", factor=3)
@claim("Section 1.2", ZERO_ONE, corrects="center-within-5-delta", fast="scan_descent")
def center_within_5_delta_plus_1(g: Metric, pi: Values, r: Values, factor: int = 5) -> Requirements:
    """The center of a 0-1 profile lies within 5δ + 1 of the middle vertex c that two scans give."""
    return _center_near_middle(g, pi, r, 1, factor)


@stronger("2-delta", "with 2δ for 5δ", factor=2)
@stronger("3-delta", "with 3δ for 5δ", factor=3)
@stronger("4-delta", "with 4δ for 5δ", survives=_THREE_AND_A_HALF, factor=4)
@claim("Section 8.1", ZERO_ONE, fast="scan_descent")
def middle_nearly_central(g: Metric, pi: Values, r: Values, factor: int = 5) -> Requirements:
    """The middle vertex c that two scans of a 0-1 profile give has r(c) <= rad + 5δ."""
    worst, u, w, c = max((r[c], u, w, c) for u, w, c in _scanned_middles(g, pi))
    yield at_most(worst - min(r.values()), factor * _delta(g), u=u, w=w, c=c)


@stronger("delta", "with ⌈δ⌉ for 2δ", factor=1)
@claim("Section 8.2", GAPS, counted_to=40)
def hyperbolic_coarse_helly(g: Metric, factor: int = 2) -> Requirements:
    """A δ-hyperbolic graph is 2δ-coarse Helly."""
    yield at_most(_gap(g), math.ceil(factor * _delta(g)))


@stronger("third", "a third of it, rounded up", parts=3)
@claim("Section 8.2", GAPS, sift=False, counted_to=16)  # The search in `fast` stops at half the radius.
def gap_half_diameter(g: Metric, parts: int = 2) -> Requirements:
    """The Helly gap is at most half the diameter, rounded down."""
    yield at_most(_gap(g), (ref.diameter(g) + 2 * (parts - 2)) // parts)


@stronger("0", "with 0 for 1", alpha=0)
@claim("Section 8.2", Domain("bipartite-helly", every_to=(8, 8)))
def bipartite_helly_gap(g: Metric, alpha: int = 1) -> Requirements:
    """A bipartite Helly graph is 1-coarse Helly."""
    yield require(ref.is_coarse_helly(g, alpha))


@stronger("2-alpha", "with 2α for 2α + 1, where α > 0", nearer=1)
@stronger("lower", "from r(v) = rad + α on, where α > 0", lower=1)
@claim("Lemma 8.8", ZERO_ONE)
def coarse_helly_step(g: Metric, pi: Values, r: Values, nearer: int = 0, lower: int = 0) -> Requirements:
    """At Helly gap α, if a 0-1 profile has r(v) > rad + α, then for each u beyond 2α + 1 with r(u) <= r(v),
    some vertex within 2α + 1 of v is better than v and nearer to u."""
    alpha, radius = _gap(g), min(r.values())
    reach, high = max(2 * alpha + 1 - nearer, 1), radius + max(alpha - lower, 0)
    for v, u in permutations(g.vertices, 2):
        if r[v] > high and r[u] <= r[v] and g.d(v, u) > reach:
            near = ref.ball(g, v, reach)
            yield require(any(r[w] < r[v] and g.d(w, u) < g.d(v, u) for w in near), v=v, u=u, alpha=alpha)


@claim("Theorem 1, with a constant of our own", Domain(every_to=(8, 8)), refuted=True)
def coarse_helly_unimodal(g: Metric) -> Requirements:
    """At Helly gap α >= 1, all 0-1 radius functions are G^(2α + 1)-unimodal. The paper says only O(α), which
    takes the family of gap-1-unbounded to refute."""
    if ref.diameter(g) > 3 and _gap(g):
        yield all_profiles("unimodal", 2 * _gap(g) + 1, zero_one=True)


@claim("Theorem 1, counterexample", only(TUBES))
def gap_1_unbounded(g: Metric) -> Requirements:
    """The capped tube with legs of length k has Helly gap 1 and a 0-1 radius function that is not
    G^(2k + 2)-unimodal. So no power that depends on α alone will do."""
    k = math.isqrt(len(g.vertices) // 8) - 1
    r = ref.radius_function(g, dict.fromkeys(leg_ends(k), 1))
    yield require(_gap(g) == 1 and not ref.is_unimodal(g, r, 2 * k + 2), k=k)


@stronger("2-alpha", "with 2α for 2α + 1, where α > 0", nearer=1)
@stronger("lower", "from r(v) = rad + α on, where α > 0", lower=1)
@claim("Proposition 8.9", ZERO_ONE, corrects="coarse-helly-unimodal")
def coarse_helly_almost_unimodal(
    g: Metric, pi: Values, r: Values, nearer: int = 0, lower: int = 0
) -> Requirements:
    """At Helly gap α, a vertex with r(v) > rad + α in a 0-1 profile is no local minimum in G^(2α + 1)."""
    alpha, radius = _gap(g), min(r.values())
    reach, high = max(2 * alpha + 1 - nearer, 1), radius + max(alpha - lower, 0)
    for v in g.vertices:
        if r[v] > high:
            nearest = min(distance for w, distance in g.distances(v).items() if r[w] < r[v])
            yield at_most(nearest, reach, v=v, alpha=alpha)


@claim("Proposition 8.9, sharpness", only(SPOKED))
def coarse_helly_power_sharp(g: Metric) -> Requirements:
    """For each α >= 1, a cycle with three spokes has Helly gap α, and a 0-1 profile in which a vertex with
    r(v) > rad + α is a local minimum in G^(2α)."""
    alpha = len(g.vertices) // 9
    r = ref.radius_function(g, {2 * alpha + 1: 1, 4 * alpha + 1: 1})
    stuck = r[0] > min(r.values()) + alpha and is_minimum(r, 0, ref.ball(g, 0, 2 * alpha))
    yield require(_gap(g) == alpha and stuck, alpha=alpha)


@stronger("alpha", "with α + 1 for 2α + 1", factor=1)
@claim("Proposition 8.10", ZERO_ONE)
def coarse_helly_diameter(g: Metric, pi: Values, r: Values, factor: int = 2) -> Requirements:
    """At Helly gap α, every vertex set M has 2 rad(M) >= diam(M) >= 2 rad(M) - 2α - 1."""
    radius, diameter = min(r.values()), ref.diameter(g, ref.support(pi))
    yield require(diameter <= 2 * radius)
    yield at_most(2 * radius - diameter, factor * _gap(g) + 1, alpha=_gap(g))


@claim("Section 8.2", Domain(every_to=(6, 7)), fast="helly_gap", counted_to=8)
def gap_by_hellyfication(g: Metric) -> Requirements:
    """The Helly gap is the greatest distance from a vertex of the Hellyfication to the graph."""
    hull, own = ref.hellyfication(g), distance_rows(g)
    yield require(_gap(g) == max(ref.distance_to_set(hull, x, own) for x in hull.vertices))


@claim("Section 8.2", Domain(every_to=(6, 7)), fast="equal_radii_gap", counted_to=12)
def equal_radii_by_diameters(g: Metric) -> Requirements:
    """The least α with diam(M) >= 2 rad(M) - 2α - 1 for all vertex sets M is the gap at equal radii, so that
    Question 8.11 restates the question of Dragan and Guarnera."""
    excess = max(2 * ref.radius(g, dict.fromkeys(m, 1)) - ref.diameter(g, m) for m in subsets(g.vertices))
    yield require(excess // 2 == ref.equal_radii_gap(g))


@claim("Question 8.11", Domain(every_to=(6, 7)), refuted=True, fast="helly_gap equal_radii_gap")
def equal_radii_suffice(g: Metric) -> Requirements:
    """The Helly gap is attained by a family of balls that all have one radius."""
    yield at_most(_gap(g), ref.equal_radii_gap(g))
