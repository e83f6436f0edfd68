"""Section 1: results that the introduction recalls or announces."""

from itertools import combinations, combinations_with_replacement

from peakless import reference as ref
from peakless.oracles.claims.formulas import all_profiles, require
from peakless.oracles.claims.model import Requirements, Values, claim
from peakless.oracles.claims.phrases import (
    cliques,
    convex_sets,
    distance_rows,
    holes,
    middles,
    scans,
    subsets,
)
from peakless.oracles.claims.stronger import stronger
from peakless.oracles.engine.domain import Domain
from peakless.reference import Metric

SUBSETS = Domain(every_to=(6, 7))
TREES = Domain("tree", "zero-one", every_to=(7, 8))


@claim("Section 1.1", TREES)
def tree_center(g: Metric, pi: Values, r: Values) -> Requirements:
    """In a tree, the center of a 0-1 profile is the middle vertex or edge of each diametral path."""
    for u, w in combinations_with_replacement(sorted(ref.support(pi)), 2):
        diametral = g.d(u, w) == ref.diameter(g, ref.support(pi))
        yield require(ref.global_minima(r) == middles(g, u, w), diametral, u=u, w=w)


@claim("Section 1.1", Domain("tree", "real"))
def tree_convex(g: Metric, pi: Values, r: Values) -> Requirements:
    """The radius functions of a tree are convex along its paths."""
    for z in g.vertices:
        for v, w in combinations(g.neighbors(z), 2):
            yield require(2 * r[z] <= r[v] + r[w], path=(v, z, w))


@claim("Section 1.2", TREES, fast="scan_descent")
def tree_scans(g: Metric, pi: Values, r: Values) -> Requirements:
    """In a tree, two furthest-point scans find a diametral pair."""
    for u, w in scans(g, pi):
        yield require(g.d(u, w) == ref.diameter(g, ref.support(pi)), u=u, w=w)


@claim("Section 1.2", Domain("helly"), fast="improve_helly")
def helly_unimodal(g: Metric) -> Requirements:
    """All radius functions of a Helly graph are G-unimodal."""
    yield all_profiles("unimodal", 1)


@claim("Section 1.2", Domain(every_to=(6, 7)))
def unimodal_helly(g: Metric) -> Requirements:
    """A graph that is not Helly has a radius function that is not G-unimodal."""
    if not ref.is_member(g, "helly"):
        yield all_profiles("unimodal", 1, truth=False)


@claim("Section 1.4", SUBSETS, counted_to=10)
def bridged_neighborhoods(g: Metric) -> Requirements:
    """A graph is bridged if and only if the balls around its convex sets are convex."""
    balls = (ref.ball_around(g, core, r) for core in convex_sets(g) for r in range(1, ref.diameter(g)))
    yield require(ref.is_member(g, "bridged") == all(ref.is_convex(g, ball) for ball in balls))


@claim("Section 1.4", SUBSETS, counted_to=10)
def hereditary_modular_cycles(g: Metric) -> Requirements:
    """All isometric subgraphs are modular if and only if all isometric cycles have length 4."""
    parts = (ref.induced(g, part) for part in subsets(g.vertices) if ref.is_connected(g, part))
    isometric = (h for h in parts if all(h.d(u, v) == g.d(u, v) for u, v in combinations(h.vertices, 2)))
    squares = all(len(cycle) == 4 for cycle in ref.isometric_cycles(g))
    yield require(all(ref.is_member(h, "modular") for h in isometric) == squares)


@claim("Section 1.4", SUBSETS, counted_to=8)
def hellyfication_is_helly(g: Metric) -> Requirements:
    """The Hellyfication is a Helly graph that holds the graph isometrically, and adds nothing to a Helly
    graph."""
    hull, own = ref.hellyfication(g), distance_rows(g)
    yield require(all(hull.d(own[u], own[v]) == g.d(u, v) for u, v in combinations(g.vertices, 2)))
    yield require(ref.is_member(hull, "helly"))
    yield require(set(hull.vertices) == set(own), ref.is_member(g, "helly"))


@stronger("only-c4", "with C5 allowed", lengths=(4,))
@claim("Section 1.4", Domain(), counted_to=16)
def bridged_cone(g: Metric, lengths: tuple[int, ...] = (4, 5)) -> Requirements:
    """A graph without induced C4 and C5 is an induced subgraph of a bridged graph: of its cone."""
    if not any(holes(g, k) for k in lengths):
        cone = Metric({"apex": g.vertices} | {v: {"apex", *g.neighbors(v)} for v in g.vertices})
        yield require(ref.is_member(cone, "bridged"))


@stronger("triangles", "with K4 for the triangle", clique=3)
@claim("Section 1.4", Domain(every_to=(5, 5)), counted_to=6)
def simplex_graphs(g: Metric, clique: int = 2) -> Requirements:
    """The simplex graph of a graph is median, and cube-free if the graph has no triangle."""
    faces = [frozenset(face) for face in [(), *cliques(g)]]
    simplex = Metric({a: {b for b in faces if len(a ^ b) == 1} for a in faces})
    yield require(ref.is_member(simplex, "median" if max(map(len, faces)) > clique else "cube-free-median"))


@claim("Section 1.4", Domain("median", every_to=(8, 8)))
def stars_are_simplex_graphs(g: Metric) -> Requirements:
    """Each star of a median graph is the simplex graph of the graph that its squares make on N(v)."""
    for v in g.vertices:
        near = g.neighbors(v)
        link = Metric(
            {a: {b for b in near - {a} if len(ref.interval(g, a, b)) > 3} for a in near} or {v: set()}
        )
        face = {x: frozenset(ref.toward(g, v, x)) for x in ref.star(g, v)}
        same = sorted(map(sorted, face.values())) == sorted(map(sorted, [(), *cliques(link)]))
        covers = all(g.adjacent(x, y) == (len(face[x] ^ face[y]) == 1) for x, y in combinations(face, 2))
        yield require(same and covers, bool(near), v=v)
