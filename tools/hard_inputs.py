"""Build the inputs that reach the rare branches of `fast`, and save them as fixtures.

    python tools/hard_inputs.py [NAME]...

Graphs are enumerated, smallest first. On each, Z3 looks for a profile that meets the branch's condition as
the definitions state it. A find is kept only if its check reaches the branch, and if the wrong variant that
mishandles the branch fails on it: so the branch matters there. Nine vertices need nauty's geng.
"""

import random
import sys
from contextlib import nullcontext
from functools import partial
from itertools import combinations, count, product

import z3
from shipped import ship, write_index
from wrong_variants import VARIANTS

from peakless import fast, generators, reference
from peakless.counterexamples import Fixture
from peakless.fast.base.tally import tallied
from peakless.graph import Graph
from peakless.numbers.exact import whole_numbers
from peakless.oracles.differential.registry import all_checks
from peakless.oracles.differential.runner import examine
from peakless.oracles.engine.case import Case
from peakless.oracles.inputs.geng import batches, shards_of
from peakless.oracles.shrink import shrink


class Terrain:
    """Unknown real weights on a graph, and their radius function."""

    def __init__(self, g):
        self.g = g
        self.pi = {x: z3.Real(f"pi{x}") for x in g.vertices}
        self.r = {v: z3.Real(f"r{v}") for v in g.vertices}
        self.solver = z3.Solver()
        for v in g.vertices:
            self.solver.add(self.pi[v] >= 0, z3.Or([self.furthest(v, x) for x in g.vertices]))
            self.solver.add([self.r[v] >= self.pi[x] * g.d(v, x) for x in g.vertices])

    def furthest(self, v, x):
        return self.r[v] == self.pi[x] * self.g.d(v, x)

    def least(self, v, among):
        return z3.And([self.r[v] <= self.r[u] for u in among])

    def improving(self, v, exactly):
        return z3.And([(self.r[u] < self.r[v]) == (u in exactly) for u in self.g.neighbors(v)])

    def profile(self, condition):
        if self.solver.check(z3.And(*condition, z3.Sum(*self.pi.values()) == 1)) != z3.sat:
            return None
        model = self.solver.model()
        return whole_numbers([model.eval(pi, True).as_fraction() for pi in self.pi.values()])


# A situation yields the ways in which it could arise on a graph, each as a function from a Terrain to
# constraints. So no solver is built for a graph whose shape rules it out.


def _traps(g, distance):
    """The pairs (v, u) for which some weight could hold back each neighbour of v, but not u."""
    for v in g.vertices:
        for u in reference.sphere(g, v, distance):
            if all(any(g.d(v, x) <= g.d(w, x) > g.d(u, x) for x in g.vertices) for w in g.neighbors(v)):
                yield v, u


def false_local_minimum(g, distance=2):
    for v, u in _traps(g, distance):
        yield lambda t, v=v, u=u: [t.least(v, g.neighbors(v)), t.r[u] < t.r[v]]


def dead_end(g):
    """A false local minimum v, with a neighbour w that leads to a furthest vertex but to no better one."""
    for v, u in _traps(g, 2):
        behind = [z for z in g.vertices if g.d(u, z) < g.d(v, z)]
        for w, z in product(g.neighbors(v), behind):
            if g.d(w, z) < g.d(v, z) and not g.adjacent(w, u):
                yield lambda t, v=v, u=u, w=w, z=z: [
                    t.least(v, {*g.neighbors(v), *g.neighbors(w)}),
                    t.r[u] < t.r[v],
                    t.furthest(v, z),
                ]


def no_outergate(g):
    """The best vertex around v ends an edge on which its furthest vertex has no outergate."""
    for (a, b), z in product(combinations(g.vertices, 2), g.vertices):
        if g.adjacent(a, b) and z not in (a, b) and not reference.outergates(g, z, {a, b}):
            for v in reference.ball(g, a, 1) & reference.ball(g, b, 1) - {a, b}:
                yield lambda t, a=a, b=b, z=z, v=v: [t.furthest(a, z), t.r[a] < t.r[b], t.r[a] < t.r[v]]
                yield lambda t, a=a, b=b, z=z, v=v: [t.furthest(b, z), t.r[b] < t.r[a], t.r[b] < t.r[v]]


def median_case(number, g):
    """The conditions of that case of ReduceConvexRegion, at a median of the whole graph."""
    for v in reference.region_medians(g, set(g.vertices)):
        star = reference.star(g, v)
        if number < 2:
            yield lambda t, v=v, star=star: [t.improving(v, ()), t.least(v, star) == (number == 0)]
            continue
        for z in g.neighbors(v):
            tree = reference.boundary(g, star, z)
            for u in tree:
                for better in combinations(set(g.neighbors(u)) - tree, max(0, number - 3)):
                    yield lambda t, v=v, z=z, u=u, better=better: [
                        t.r[z] < t.r[v],
                        t.improving(u, better),
                        t.least(u, reference.star(g, u)) == (number == 2),
                    ]


def members(within):
    for n in count(2):
        for shard in shards_of(n):
            for code in (code for batch in batches(shard) for code in batch.decode().split()):
                if fast.recognize(Graph.from_graph6(code), within).member:
                    yield code


def by_z3(situation, within):
    for code in members(within):
        terrain = None
        for condition in situation(Case.of(code).g):
            terrain = terrain or Terrain(Case.of(code).g)
            if weights := terrain.profile(condition(terrain)):
                yield Case.of(code, weights)


def by_enumeration(support, within):
    """Every 0-1 profile with that many ones."""
    for code in members(within):
        vertices = Case.of(code).vertices
        for ones in combinations(vertices, support):
            yield Case.of(code, tuple(int(v in ones) for v in vertices) if support else None)


def narrow_shadow(within):
    """Past the reach of enumeration: a hexagonal wheel around a, with near twins w of c and s of q.

    The shadow of w is {x}, inside that of c. Starting from it leads to c, which is not adjacent to u.
    """
    edges = "wv wa wc ws cv ca cq cs av ab au ap aq as vb bu up pq ps qs xp xs yp yq zb zu"
    graph = Graph.from_edges(edges.split(), "wcavbupqsxyz")
    yield Case(graph, (0,) * 9 + (2, 2, 3))


def z3_finds(situation):
    return "z3", partial(by_z3, situation)


def enumeration_finds(support):
    return "enumeration", partial(by_enumeration, support)


# name: the check, the branch, the variant that must fail, and the source of candidates.
HARD = {
    "weakly-bridged-trap": (
        "step-weakly-bridged",
        "false-local-minimum",
        "no-second-neighbors",
        z3_finds(false_local_minimum),
    ),
    "convex-balls-trap": (
        "step-convex-balls",
        "false-local-minimum",
        "no-second-neighbors-with-convex-balls",
        z3_finds(partial(false_local_minimum, distance=3)),
    ),
    "bipartite-helly-trap": (
        "step-bipartite-helly",
        "false-local-minimum",
        "no-second-neighbors-in-bipartite-helly",
        z3_finds(false_local_minimum),
    ),
    "claim-6.8": (
        "step-bipartite-helly",
        "claim-6.8",
        "no-second-neighbors-in-bipartite-helly",
        z3_finds(false_local_minimum),
    ),
    "claim-6.9": ("step-bipartite-helly", "claim-6.9", "claim-6.9-skipped", z3_finds(false_local_minimum)),
    "w-max": ("step-weakly-bridged", "w-max-is-a-choice", "arbitrary-w-max", z3_finds(dead_end)),
    "w-0": ("step-weakly-bridged", "false-local-minimum", "arbitrary-w-0", ("construction", narrow_shadow)),
    "no-outergate": ("ball-convex-balls", "no-outergate", "no-marking", z3_finds(no_outergate)),
    "second-phase": (
        "sample-descent-convex-balls",
        "second-phase-improves",
        "no-second-phase",
        z3_finds(false_local_minimum),
    ),
    "second-phase-loop": (
        "second-phase",
        "second-phase-shrinks",
        "second-phase-stops-early",
        z3_finds(false_local_minimum),
    ),
    "undecided": ("star", "undecided-star-vertex", "undecided-star-vertex-skipped", enumeration_finds(1)),
    **{
        f"case-{number}": (
            "cut-on-best-neighbor",
            f"case-{number}",
            None,
            z3_finds(partial(median_case, number)),
        )
        for number in range(6)
    },
    "case-5-matters": (
        "reduce-region",
        "case-5",
        "case-5-taken-for-case-4",
        z3_finds(partial(median_case, 5)),
    ),
}

LABELLINGS = 6
"""`fast` breaks ties by vertex number, so each candidate is tried in several orders."""


def is_hard(name, case):
    check, branch, variant, _ = HARD[name]
    with tallied() as tally:
        problem = examine(all_checks()[check], case)[1]
    assert problem is None, f"fast itself fails on {case}: {problem}"
    if branch and not tally[branch]:
        return False
    with VARIANTS[variant].installed() if variant else nullcontext():
        return not variant or examine(all_checks()[check], case)[1] is not None


def labellings(case, rng):
    yield case
    for _ in range(LABELLINGS - 1):
        numbers = rng.sample(case.vertices, case.graph.n)
        weights = case.weights and tuple(
            weight for _, weight in sorted(zip(numbers, case.weights, strict=True))
        )
        yield Case(generators.families.renumbered(case.graph, numbers), weights)


def build(name):
    check, branch, _, (origin, source) = HARD[name]
    within, rng = all_checks()[check].inputs.within, random.Random(0)
    found = next(case for found in source(within) for case in labellings(found, rng) if is_hard(name, case))
    graph, weights = shrink(
        found.graph,
        found.weights,
        lambda graph, weights: is_hard(name, Case(graph, weights)),
        within=within,
    )
    return Fixture(
        f"check:{check}", graph.graph6(), weights, None, {"branch": branch} if branch else {}, origin
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or HARD:
        fixture = build(name)
        print(name, fixture.graph6, fixture.weights, ship(fixture).name)
    write_index()
