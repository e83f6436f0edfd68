"""Where a statement is tried, in order. Each stage adds to `scope`, in words, what it has covered."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import count, islice
from random import Random
from typing import Any

from peakless.counterexamples import Fixture
from peakless.graph import Graph
from peakless.oracles.claims import shards, trying
from peakless.oracles.claims.judging import BY_FAST, COVERS, speaks_of
from peakless.oracles.claims.model import Claim
from peakless.oracles.claims.trying import Part, Trial
from peakless.oracles.engine.case import Case, graph_of
from peakless.oracles.engine.domain import depth_of
from peakless.oracles.engine.explorer import MOST_TUNED
from peakless.oracles.engine.run import Run
from peakless.oracles.engine.source import Cases, Source
from peakless.oracles.engine.sources import small
from peakless.oracles.engine.tally import Tally
from peakless.oracles.engine.weights import EVERY_SUBSET_TO, SAMPLED_PROFILES
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES, members
from peakless.oracles.inputs.filters import Filter
from peakless.oracles.inputs.geng import require_all, shards_of
from peakless.oracles.invariants import load_routines
from peakless.oracles.running.answers import Resumed
from peakless.oracles.running.deadline import NEVER, Deadline
from peakless.oracles.running.shards import run_shards

TIMEOUT = 60.0
"""Seconds that Z3 gets for one claim on one graph."""
HUNT = (60.0, 600.0)
"""Seconds for a conjecture, or for a claim that is known to be false, under each budget."""
SURVEY = (1.5, 10.0)
"""The explorer's seconds for any other claim, after its small graphs."""

MOST_FINDS = 100_000
"""A search for every counterexample ends with the shard that passes this number."""

_MOST_KEPT = 1000
"""On at most so many of the given graphs, the weights are searched."""

_SOURCES = {"known": "from known families", "random": "random", "built": "built from others"}
_SOURCES |= {"sparse": "with two to four weights", "guided": "from guided search"}
_DRAWN = {"zero-one": "drawn 0-1 profiles", "sampled": "drawn profiles", "real": "drawn profiles and by Z3"}


@dataclass(frozen=True)
class Request:
    """Where to look. With `max_vertices` or `graphs`, at exactly those; else at small graphs, then exploring.

    The explorer uses so many `workers`, or with 0 this process. `cases` limits a search in place of a time.
    With `every`, a listed search goes on after a failure.
    """

    budget: str = "quick"
    seed: int = 0
    timeout: float = TIMEOUT
    time_limit: float | None = None
    cases: int | None = None
    workers: int = 0
    first: Fixture | None = None
    max_vertices: int | None = None
    graphs: Iterable[Graph] | None = None
    sharding: Mapping[str, Any] = field(default_factory=dict)
    strict: bool = False
    explores: bool = True
    every: bool = False

    @property
    def is_listed(self) -> bool:
        return self.max_vertices is not None or self.graphs is not None


class Stages:
    """One claim's search so far. `tick` hears how many cases have been tried."""

    def __init__(self, claim: Claim, request: Request, tick: Callable[[int], None]) -> None:
        self.tally, self.scope, self.resumed = Tally(), list[str](), Resumed()
        self._claim, self._domain, self._request, self._tick = claim, claim.domain, request, tick
        self._trial = Trial(claim, request.timeout, request.seed, request.cases, request.every)
        self._of_given = self._within(condition=Filter())  # Those have passed the filter, at any cost.
        self._depth, self._seconds = depth_of(request.budget), request.time_limit
        if not (self._seconds or request.cases or request.is_listed) and (
            claim.kind == "conjecture" or claim.expected == "refuted"
        ):
            self._seconds = HUNT[self._depth]
        trying.load(claim.domain)
        self._began = Deadline.after(0)
        self._last = self._began.moved(self._seconds or math.inf)

    def _within(self, **changes: Any) -> Trial:
        return replace(self._trial, claim=replace(self._claim, domain=replace(self._domain, **changes)))

    def try_case(self, case: Case) -> None:
        """One case, whatever is left of the limit."""
        add = functools.partial(trying.add_source, "given", functools.partial(_just, case))
        self._run([Part(add, last=self._last)], trial=self._of_given)

    def search(self) -> None:
        """Go through the stages up to the first failure."""
        domain, request = self._domain, self._request
        if request.graphs is not None:
            self._given(request.graphs, "given")
        elif domain.is_family:
            self._family()
        elif request.max_vertices:
            self._listed(min(request.max_vertices, 99 if request.cases else SHIPPED_VERTICES), 1)
            for n in range(SHIPPED_VERTICES + 1, 1 if request.cases else request.max_vertices + 1):
                self._sharded(n)
        else:
            self._listed(domain.every_to[self._depth], 1 / 3 if request.explores else 1)
            self._family()
            self._explore()
        if request.is_listed and domain.profiles == "sampled":
            pointer = " (Z3 decides a conjecture f(g, pi, r) on all)" * (self._claim.kind == "conjecture")
            self.scope.append(f"the weights are a sample, so no graph is settled{pointer}")
        if self.tally.tags[BY_FAST]:
            self.scope.append("fast stands in for reference on invariants and classes")

    def _run(self, parts: Iterable[Part], workers: int = 0, trial: Trial | None = None) -> Tally:
        before = self.tally.cases
        tally = (trial or self._trial).run(parts, workers, lambda cases: self._tick(before + cases))
        self.tally.absorb(tally)
        self.tally.listed |= tally.listed
        return tally

    def _part(self, add: Callable[[Run], Any], share: float = 1, **options: Any) -> Part:
        """A part that may use this share of the limit."""
        until = self._last.moved((share - 1) * (self._seconds or 0))
        cases = math.ceil(share * self._request.cases) - self.tally.cases if self._request.cases else math.inf
        return Part(add, **{"until": until, "cases": cases, "last": self._last, **options})

    def _listed(self, top: int, share: float) -> None:
        """Every graph, size by size."""
        sizes = range(self._domain.min_vertices, top + 1)
        for n in sizes[: SHIPPED_VERTICES - 1]:
            members(min(n, SHIPPED_VERTICES), self._domain.within)  # Known here, it is known in every fork.
        make, sift = (
            functools.partial(_every_graph, self._request.seed, sizes),
            self._claim.decided_by is not None,
        )
        if self.tally.failure is None:
            self._run([self._part(functools.partial(trying.add_source, "listed", make), share, sift=sift)])
        if self.tally.listed:
            self.scope.append(self._all_graphs())

    def _all_graphs(self) -> str:
        domain, top = self._domain, max(self.tally.listed)
        sizes = f"to {top}" if domain.min_vertices == 1 else f"of {domain.min_vertices} to {top}"
        graphs = sum(self.tally.graphs[n] for n in self.tally.listed)
        profiles = self._profiles(top > EVERY_SUBSET_TO)
        named = f"all {graphs:,} {domain.within or 'connected'} graphs {sizes} vertices"
        return domain.condition.narrowing(named) + profiles

    def _profiles(self, larger: bool) -> str:
        zero_one = "all 0-1 profiles"
        if larger:
            zero_one += f" to {EVERY_SUBSET_TO} vertices (past that, plain ones and {SAMPLED_PROFILES} drawn)"
        tried = {
            "zero-one": zero_one,
            "sampled": f"{zero_one} and {SAMPLED_PROFILES} drawn with small weights",
            "real": "all real profiles",
            "functions": "all real functions",
        }
        parts = [tried.get(self._domain.profiles), *sorted(COVERS & set(self.tally.tags))]
        return "".join(f", {words}" for words in parts if words)

    def _family(self) -> None:
        if not (family := self._domain.family) or self.tally.failure is not None:
            return
        graphs = map(graph_of, codes := family.codes(self._depth))
        if self._request.is_listed:
            self._given(graphs, "of its family")
            return
        make = functools.partial(_each_graph, self._request.seed, [*map(Case, graphs)])
        tally = self._run([self._part(functools.partial(trying.add_source, "family", make), until=NEVER)])
        some = f"{tally.graphs.total():,} of " * (tally.graphs.total() < len(codes))
        named = family.description.format(family.sizes[self._depth])
        self.scope.append(f"{named} ({some}{len(codes):,} graphs){self._profiles(True)}")

    def _given(self, graphs: Iterable[Graph], whose: str) -> None:
        """They are read here, as they are needed, and handed to the judge in ever longer batches."""
        others, top = 0, self._request.max_vertices or math.inf
        kept, rng, sampled = list[Graph](), Random(self._request.seed), count(1)
        whole_to = {"sampled": 0, "zero-one": EVERY_SUBSET_TO}.get(self._domain.profiles, MOST_TUNED)

        def fitting() -> Iterator[Case]:
            nonlocal others
            for graph in graphs:
                if graph.n <= top and speaks_of(self._domain, graph):
                    # Each graph whose profiles are only sampled has the same chance to be kept.
                    if whole_to < graph.n <= MOST_TUNED and (i := rng.randrange(next(sampled))) < _MOST_KEPT:
                        kept[(i := i if len(kept) == _MOST_KEPT else len(kept)) : i + 1] = [graph]
                    yield Case(graph)
                else:
                    others += 1

        def parts(cases: Iterator[Case]) -> Iterator[Part]:
            for size in count(1):
                if not (batch := list(islice(cases, min(size, 256)))):
                    return
                make = functools.partial(_each_graph, self._request.seed, batch)
                yield self._part(functools.partial(trying.add_source, "given", make), sift=None)

        tally = self._run(parts(fitting()), trial=self._of_given)
        passed = f" (it does not speak of {others:,} more)" * bool(others)
        self.scope.append(f"{tally.graphs.total():,} graphs {whose}{passed}{self._profiles(True)}")
        if kept and self._request.graphs is not None:
            self._tune(kept)

    def _tune(self, graphs: list[Graph]) -> None:
        """Search the weights of given graphs, with what is left of the limit, or of a conjecture's time."""
        request, until = self._request, self._last
        if not (request.time_limit or request.cases):
            until = self._began.moved(HUNT[self._depth] * (self._claim.kind == "conjecture"))
        is_spent = not until.left or self.tally.cases >= (request.cases or math.inf)
        if is_spent or request.every or self.tally.failure is not None or not self.tally.is_whole:
            return
        tally = self._explored(functools.partial(_add_tuning, graphs), until.left, self._of_given)
        self.scope.append(f"then {tally.cases:,} more profiles on {len(graphs):,} of them, by guided search")

    def _sharded(self, n: int) -> None:
        if not self.tally.is_whole or self.tally.failure is not None:
            return
        claim, work, before = self._claim, shards.Sharded(self._trial, self._last), self.tally.sifted
        query = {
            "command": "claims",
            "claim": claim.id,
            "source": claim.fingerprint,
            "seed": self._request.seed,
        }
        query |= {"class": claim.domain.within, "profiles": claim.domain.profiles}
        query |= claim.domain.condition.identity() if claim.domain.condition else {}
        query |= {"all": True} if self._request.every else {}
        self.resumed.functions = [work] * (claim.kind == "conjecture")
        options = {"until": self._last, "resumed": self.resumed, **self._request.sharding}
        try:
            with closing(run_shards(work, shards_of(n), query, **options)) as results:
                for shard, stored in results:
                    self.tally.absorb(shards.restored(shard, stored))
                    self._tick(self.tally.cases)
                    if self.tally.failure is not None:
                        return
                    if len(self.tally.finds) > MOST_FINDS:
                        self.tally.is_whole = False
                        return
        except (shards.Unfinished, TimeoutError) as stop:
            self.tally.absorb(stop.args[0] if isinstance(stop, shards.Unfinished) else Tally())
            self.tally.is_whole = False
            return
        require_all(n, self.tally.sifted - before)
        self.tally.listed.add(n)
        sifted = f"; past {SHIPPED_VERTICES} vertices, the indices of fast stand in for Z3"
        self.scope[-1:] = [self._all_graphs() + sifted * self._is_sifted]

    @property
    def _is_sifted(self) -> bool:
        return self._claim.sift and not COVERS.isdisjoint(self.tally.tags)

    def _explored(self, add: Callable[[float, int, int, Run], None], seconds: float, trial: Trial) -> Tally:
        """A run of the explorer in each worker. `add` gets the patience, the worker and their number."""
        from peakless.oracles.engine.explorer.exploring import load

        request, was_whole = self._request, self.tally.is_whole
        load()
        load_routines()
        workers = 0 if request.cases else request.workers
        patience = trial.patience if request.cases else max(0.5, seconds / 12)
        options: dict[str, Any] = {"until": Deadline.after(seconds), "patience": patience, "sift": True}
        adds = [functools.partial(add, patience, i, workers or 1) for i in range(workers or 1)]
        tally = self._run(
            [self._part(add, number=i, **options) for i, add in enumerate(adds)], workers, trial
        )
        self.tally.is_whole = was_whole or self._domain.every_to[self._depth] in tally.listed
        return tally

    def _explore(self) -> None:
        request, listed_to = self._request, max(self.tally.listed, default=0)
        if self.tally.failure is not None or not request.explores:
            return
        seconds = math.inf if request.cases else SURVEY[self._depth]
        seconds = max(self._last.left, self._seconds / 3) if self._seconds else seconds
        trial, largest = self._trial, self._claim.counted_to
        if request.cases and largest:  # A counting clock cannot see that a size is slow.
            trial = self._within(max_vertices=min(largest, self._domain.max_vertices))
        tally = self._explored(functools.partial(_add_explorer, listed_to), seconds, trial)
        parts = [
            f"{tally.sources[name].cases:,} {words}"
            for name, words in _SOURCES.items()
            if name in tally.sources
        ]
        top = self.tally.every_to(self._domain.min_vertices)
        parts += [f"all graphs to {top} vertices"] * (top > listed_to)
        how = f" with {_DRAWN[self._domain.profiles]}" if self._domain.profiles in _DRAWN else ""
        sifted = ", where the indices of fast stand in for Z3" * self._is_sifted
        self.scope.append(f"then, explored{how}: {', '.join(parts) or 'no further case'}{sifted}")


def _add_explorer(listed_to: int, patience: float, part: int, parts: int, run: Run) -> None:
    from peakless.oracles.engine.explorer.exploring import Explorer

    Explorer(run, listed_to, patience, part, parts)


def _add_tuning(graphs: list[Graph], patience: float, part: int, parts: int, run: Run) -> None:
    from peakless.oracles.engine.explorer.tuning import add_tuning

    add_tuning(graphs, run)


def _just(case: Case, source: Source) -> Cases:
    yield case


def _every_graph(seed: int, sizes: range, source: Source) -> Cases:
    return small.every_graph(source, sizes, functools.partial(small.thoroughly, source, seed))


def _each_graph(seed: int, cases: Sequence[Case], source: Source) -> Cases:
    for case in cases:
        yield from small.thoroughly(source, seed, case.graph)
        source.tally.graphs[case.graph.n] += 1
