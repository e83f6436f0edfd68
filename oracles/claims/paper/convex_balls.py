"""Section 11, the appendix: graphs with convex balls."""

from collections.abc import Iterator
from itertools import combinations, permutations, product

from peakless import reference as ref
from peakless.graph import Graph
from peakless.oracles.claims.formulas import all_profiles, at_most, require
from peakless.oracles.claims.model import Requirements, Values, claim
from peakless.oracles.claims.paper.bridged import best_approaches, shared_steps, steps_for_sets
from peakless.oracles.claims.phrases import (
    arcs,
    cliques,
    convex_sets,
    has_hub,
    holes,
    is_minimum,
    metric_triangles,
)
from peakless.oracles.claims.stronger import stronger
from peakless.oracles.engine.domain import Domain, Family
from peakless.oracles.solver.terms import Truth, every, no, some
from peakless.reference import Metric

CONVEX_BALLS = Domain("convex-balls")
PROFILES = Domain("convex-balls", "real", every_to=(6, 7), min_vertices=3)
PENTAGON = Family("the cycle on {} vertices", lambda _: [Graph.from_graph6("Dhc")], (5, 5))
"""It has a terminal vertex that is not central, which a short search may not meet otherwise."""


@stronger("only-3", "with length 3 alone", lengths=(3,))
@claim("Theorem 11.1 (2)", Domain(), counted_to=16)
def convex_balls_by_cycles(g: Metric, lengths: tuple[int, ...] = (3, 5)) -> Requirements:
    """Balls are convex if and only if INC holds and all isometric cycles have length 3 or 5."""
    local = ref.satisfies_inc(g) and all(len(cycle) in lengths for cycle in ref.isometric_cycles(g))
    yield require(ref.is_member(g, "convex-balls") == local)


@stronger("only-inc", "without TPC", tpc=False)
@claim("Theorem 11.1 (3)", Domain(), fast="recognize")
def convex_balls_by_conditions(g: Metric, tpc: bool = True) -> Requirements:
    """Balls are convex if and only if INC and TPC hold."""
    yield require(
        ref.is_member(g, "convex-balls") == (ref.satisfies_inc(g) and (not tpc or ref.satisfies_tpc(g)))
    )


@claim("Lemma 11.2", CONVEX_BALLS, fast="minimize_on_ball")
def convex_balls_outergates(g: Metric) -> Requirements:
    """A graph with convex balls has the interval-outergate property."""
    yield require(ref.has_interval_outergates(g))


@claim("Lemma 11.3", CONVEX_BALLS)
def convex_balls_triangles(g: Metric) -> Requirements:
    """With convex balls, each metric triangle is strongly equilateral or of type (2, 2, 1)."""
    for t in metric_triangles(g):
        yield require(ref.is_strongly_equilateral(g, *t) or ref.triangle_type(g, *t) == (2, 2, 1), triangle=t)


@stronger("from-2", "from distance 2 on", least=2)
@claim("Lemma 11.4", CONVEX_BALLS)
def convex_balls_shared_step(g: Metric, least: int = 3) -> Requirements:
    """With convex balls, Lemma 5.4 holds for d(u, v) >= 3."""
    return shared_steps(g, least)


@stronger("p-1", "with 1 for 2", p=1)
@claim("Proposition 11.5", CONVEX_BALLS, fast="sample_descent")
def convex_balls_peakless(g: Metric, p: int = 2) -> Requirements:
    """All radius functions of a graph with convex balls are 2-weakly peakless."""
    yield all_profiles("peakless", p)


@claim("Proposition 11.5, proof", PROFILES, fast="improve_weakly_bridged improve_convex_balls")
def outergate_improves(g: Metric, pi: Values, r: Values) -> Requirements:
    """With convex balls, if d(u, v) >= 3 and r(u) < r(v), each interval-outergate of u improves on v."""
    for u, v in permutations(g.vertices, 2):
        for w in ref.interval_outergates(g, u, v) if g.d(u, v) >= 3 else ():
            yield require(r[w] < r[v], r[u] < r[v], u=u, v=v, w=w)


@stronger("p-1", "with 1 for 2", p=1)
@claim("Corollary 11.6", CONVEX_BALLS)
def convex_balls_unimodal(g: Metric, p: int = 2) -> Requirements:
    """With convex balls, each vertex is central or has a better one within distance 2."""
    yield all_profiles("unimodal", p)


@claim("Lemma 11.7", CONVEX_BALLS, fast="clique_eccentricities", counted_to=12)
def cliques_2_outergated(g: Metric) -> Requirements:
    """With convex balls, a vertex without an outergate on a clique projects onto all of it, and has a
    2-outergate."""
    for clique in cliques(g):
        for z in set(g.vertices) - clique:
            if not ref.outergates(g, z, clique):
                whole = ref.projection(g, z, clique) == clique
                yield require(whole and bool(ref.outergates(g, z, clique, 2)), K=clique, z=z)


@claim("Lemma 11.7", CONVEX_BALLS, counted_to=14)
def pentagon_gives_2_outergate(g: Metric) -> Requirements:
    """As that 2-outergate, any vertex at distance d(z, K) - 2 from z will do that is opposite an edge of K in
    a pentagon outside all 5-wheels."""
    bare = [cycle for cycle in holes(g, 5) if not has_hub(g, cycle)]
    for clique, z in product(cliques(g) if bare else (), g.vertices):
        if z not in clique and not ref.outergates(g, z, clique):
            tips = {c[i] for c in bare for i in range(5) if {c[i - 2], c[i - 3]} <= clique}
            for tip in tips & ref.sphere(g, z, ref.distance_to_set(g, z, clique) - 2):
                yield require(tip in ref.outergates(g, z, clique, 2), K=clique, z=z, tip=tip)


@claim("Lemma 11.8", CONVEX_BALLS, fast="without_outergate", counted_to=12)
def outergate_test(g: Metric) -> Requirements:
    """With convex balls, the z* of Lemma 5.6 on a clique K is an outergate if and only if N(z') ∩ B_1(K) lies
    in B_1(z*) for each neighbour z' of z* toward z."""
    for clique in cliques(g):
        rim = ref.ball_around(g, clique, 1)
        for z in set(g.vertices) - rim:
            for best in best_approaches(g, z, clique):
                local = all(g.neighbors(y) & rim <= ref.ball(g, best, 1) for y in ref.toward(g, best, z))
                yield require((best in ref.outergates(g, z, clique)) == local, K=clique, z=z, z_star=best)


@stronger("from-2", "from distance 2 on", least=2)
@claim("Lemma 11.12", CONVEX_BALLS, fast="improve_convex_balls")
def convex_balls_step_for_set(g: Metric, least: int = 3) -> Requirements:
    """With convex balls, Lemma 5.10 holds for d(u, v) >= 3."""
    return steps_for_sets(g, least)


@claim("Proposition 11.13, proof", Domain("convex-balls", "sampled", every_to=(6, 7)), refuted=True)
def furthest_of_widest_class(g: Metric, pi: Values, r: Values) -> Requirements:
    """With convex balls, if a local minimum v has a better vertex at distance >= 3, each neighbour w with a
    largest shadow has F(w) = F(v) minus Ψ(w)."""
    for v in g.vertices:
        if is_minimum(r, v, g.neighbors(v)) and any(r[x] < r[v] and g.d(v, x) >= 3 for x in g.vertices):
            shadow = {w: ref.shadow(g, pi, v, w) for w in g.neighbors(v)}
            for w in shadow:
                same = ref.furthest(g, pi, w) == ref.furthest(g, pi, v) - shadow[w]
                yield require(same, len(shadow[w]) == max(map(len, shadow.values())), v=v, w=w)


@claim(
    "Proposition 11.13, proof",
    Domain("convex-balls", "sampled", every_to=(6, 7)),
    corrects="furthest-of-widest-class",
    fast="improve_convex_balls",
)
def furthest_beside_better_vertex(g: Metric, pi: Values, r: Values) -> Requirements:
    """With convex balls, if a neighbour w of a local minimum v is adjacent to a vertex that is better than v,
    then F(w) = F(v) minus Ψ(w)."""
    for v, w in arcs(g):
        if is_minimum(r, v, g.neighbors(v)) and not is_minimum(r, v, g.neighbors(w)):
            yield require(
                ref.furthest(g, pi, w) == ref.furthest(g, pi, v) - ref.shadow(g, pi, v, w), v=v, w=w
            )


def _far_pairs_on_spheres(g: Metric) -> Iterator[tuple[int, int, int]]:
    """Each v, with each x and y at distance 2 from it and 3 from each other."""
    for v in g.vertices:
        yield from ((v, x, y) for x, y in combinations(sorted(ref.sphere(g, v, 2)), 2) if g.d(x, y) == 3)


@claim("Section 11.7", CONVEX_BALLS, refuted=True)
def quasi_median_on_sphere(g: Metric) -> Requirements:
    """With convex balls, if x and y in N_2(v) have distance 3, each quasi-median of x, y and v has type
    (1, 1, 1)."""
    for v, x, y in _far_pairs_on_spheres(g):
        for t in sorted(ref.quasi_medians(g, x, y, v)):
            yield require(ref.triangle_type(g, *t) == (1, 1, 1), v=v, x=x, y=y, quasi_median=t)


@claim("Section 11.7", CONVEX_BALLS, corrects="quasi-median-on-sphere")
def neighbor_between_far_pair(g: Metric) -> Requirements:
    """With convex balls, if x and y in N_2(v) have distance 3, then v has a neighbour in I(x, y)."""
    for v, x, y in _far_pairs_on_spheres(g):
        yield require(bool(g.neighbors(v) & ref.interval(g, x, y)), v=v, x=x, y=y)


@claim("Section 11.7", PROFILES)
def center_convex(g: Metric, pi: Values, r: Values) -> Requirements:
    """With convex balls, the center is convex."""
    for u, v in combinations(g.vertices, 2):
        if between := ref.open_interval(g, u, v):
            yield require(every(r[w] == r[u] for w in between), is_minimum(r, u) & (r[u] == r[v]), u=u, v=v)


def _terminal(g: Metric, pi: Values, r: Values, v: int) -> bool:
    """The step of Proposition 11.13 finds nothing better than v, for some choice among its ties."""
    if not is_minimum(r, v, g.neighbors(v)):
        return False
    far, shadow = ref.furthest(g, pi, v), {w: ref.shadow(g, pi, v, w) for w in g.neighbors(v)}
    most = max(map(len, shadow.values()), default=0)
    if r[v] == 0 or far & g.neighbors(v) or most == len(far):
        return True
    for widest in (targets for targets in shadow.values() if len(targets) == most):
        alike = {w for w in shadow if shadow[w] == widest}
        for z in far - widest:
            grip = {w: len(g.neighbors(w) & alike) for w in ref.toward(g, v, z)}
            if any(is_minimum(r, v, g.neighbors(w)) for w in grip if grip[w] == max(grip.values())):
                return True
    return False


def _wide_center(g: Metric, r: Values) -> Truth:
    return some(is_minimum(r, x) & (r[x] == r[y]) for x, y in combinations(g.vertices, 2) if g.d(x, y) >= 3)


def _center_on_sphere(g: Metric, r: Values, v: int) -> Truth:
    return no(some(is_minimum(r, c) for c in g.vertices if g.d(v, c) != 2))


@claim("Theorem 11.14 (1)", PROFILES, refuted=True)
def terminal_vertex_printed(g: Metric, pi: Values, r: Values) -> Requirements:
    """With convex balls, some v* is either central with a center of diameter >= 3, or has the whole center
    in N_2(v*)."""
    yield require(_wide_center(g, r) | some(_center_on_sphere(g, r, v) for v in g.vertices))


@stronger("clique", "with diameter <= 1", across=1)
@claim(
    "Theorem 11.14 (1)",
    Domain("convex-balls", "sampled", every_to=(6, 7), family=PENTAGON),
    corrects="terminal-vertex-printed",
    fast="improve_convex_balls",
)
def terminal_vertex(g: Metric, pi: Values, r: Values, across: int = 2) -> Requirements:
    """With convex balls, a terminal v* is central, or the center has diameter <= 2 and lies in N_2(v*)."""
    center = ref.global_minima(r)
    terminal = [v for v in g.vertices if v not in center and _terminal(g, pi, r, v)]
    yield from (require(center <= ref.sphere(g, v, 2), v=v) for v in terminal)
    yield at_most(ref.diameter(g, center), across, terminal, v=min(terminal, default=None))


@claim("Theorem 11.14, proof", PROFILES)
def center_around_local_minimum(g: Metric, pi: Values, r: Values) -> Requirements:
    """With convex balls, a center that lies in N_2(v) for a local minimum v has diameter <= 2."""
    narrow = no(_wide_center(g, r))
    for v in g.vertices:
        yield require(narrow, is_minimum(r, v, g.neighbors(v)) & _center_on_sphere(g, r, v), v=v)


@stronger("central", "with rad for rad + 1", more=0)
@claim("Theorem 11.14 (2)", Domain("convex-balls", "zero-one", every_to=(6, 7)), fast="cover_descent")
def terminal_vertex_zero_one(g: Metric, pi: Values, r: Values, more: int = 1) -> Requirements:
    """With convex balls and a 0-1 profile, a terminal vertex v* has r(v*) <= rad + 1; it is central if the
    center has diameter >= 3, and else the center lies in B_2(v*)."""
    center = ref.global_minima(r)
    wide = ref.diameter(g, center) >= 3
    for v in g.vertices:
        placed = v in center if wide else center <= ref.ball(g, v, 2)
        yield require(placed and r[v] <= min(r.values()) + more, _terminal(g, pi, r, v), v=v)


@claim(
    "Theorem 11.15, proof", Domain("convex-balls", every_to=(6, 7)), fast="finish_convex_balls", counted_to=8
)
def projection_stays_near(g: Metric) -> Requirements:
    """With convex balls, if u in a convex set is within 2 of x, it is within 2 of each projection of x."""
    for convex in convex_sets(g):
        for x in set(g.vertices) - convex:
            for u, y in product(convex & ref.ball(g, x, 2), ref.projection(g, x, convex)):
                yield require(g.d(u, y) <= 2, X=convex, x=x, u=u, projection=y)
