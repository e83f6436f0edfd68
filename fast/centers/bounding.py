"""The center of any connected graph, by lower bounds that double as its certificate."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from peakless.errors import Progress, quiet
from peakless.fast.base.breadth_first import csr, measured_search
from peakless.fast.base.floods import OUT, TIED
from peakless.fast.base.maxima import largest, require_fit
from peakless.fast.base.products import Product
from peakless.fast.base.renumbering import Layout, as_numbered, renumbered
from peakless.fast.base.tally import SEARCH, reached
from peakless.fast.base.threads import Threads
from peakless.fast.base.two_core import Core
from peakless.fast.base.words import WORD
from peakless.fast.centers.batches import Batch, BatchBounds
from peakless.fast.centers.bounds import Candidates
from peakless.fast.centers.pace import TUNED, Pace, Tuning
from peakless.fast.centers.solution import Solution, Step
from peakless.fast.centers.sources import Sources
from peakless.fast.centers.tents import ChainEnds, Tents
from peakless.graph.profile import Profile
from peakless.graph.simple import Graph, Ints


def bounding(
    graph: Graph, profile: Profile, *, limit: int | None = None, progress: Progress = quiet
) -> Solution:
    """A center with its certificate, in any connected graph.

    Keeps a lower bound L(u) = weight(x) d(u, x) for each vertex u. It evaluates the vertex of least L,
    searches from that one's furthest vertex, and ends when no L is below the best value. That takes a few
    searches on most graphs, and about n at worst; those run in batches. After `limit` searches it gives up,
    and returns its best vertex without a certificate.
    """
    return Bounding(graph, profile, limit=limit, progress=progress).run()


def whole_center(graph: Graph, profile: Profile, *, progress: Progress = quiet) -> Solution:
    """Every center, by `bounding` that keeps ties."""
    return Bounding(graph, profile, keep_ties=True, progress=progress).run()


class Bounding:
    """One run, which can be paused. `among` restricts it to some vertices, in an array that it uses up."""

    def __init__(
        self,
        graph: Graph,
        profile: Profile,
        *,
        among: Ints | None = None,
        keep_ties: bool = False,
        limit: int | None = None,
        progress: Progress = quiet,
        tuning: Tuning = TUNED,
    ) -> None:
        require_fit(graph, profile)
        self.graph, self.profile, self.progress = graph, profile, progress
        self.limit = 3 * graph.n + 3 if limit is None else limit
        first = int(profile.sort_keys.order.argmax()) if among is None else profile.heaviest(among)
        among = np.arange(graph.n, dtype=np.int32) if among is None else among
        self.total, self.candidates = len(among), Candidates(profile, among, keep_ties, first)
        self.pace, self.sources = Pace(graph, tuning), Sources(self.candidates)
        self.best: Product | None = None
        self.ties: list[int] = []
        self.from_best = self._order = among
        self._trace: list[Step] = []
        self._singled_out: list[int] = []
        self._layout: Layout | None = None
        self._local_bar: Ints | None = None
        self._evaluate(first)

    def run(self, pause: Callable[[], bool] = bool) -> Solution:
        """Go on until no candidate is left, the limit is met, or `pause` is true before a round."""
        support = int(np.count_nonzero(self.profile.sort_keys.approximate))
        with Threads() as threads:
            while len(self.candidates) and self.pace.searches < self.limit:
                if self.pace.is_opening(support):
                    self._evaluate(self.candidates.most_promising)
                elif pause():
                    break
                elif not self._clear_chains():
                    self._round(threads)
        return self._solution()

    def _solution(self) -> Solution:
        assert self.best is not None
        members = self.candidates.in_certificate
        searched = [x for x in self._singled_out if members[x]]
        certificate = tuple(dict.fromkeys(searched + np.flatnonzero(members).tolist()))
        centers = tuple(sorted(self.ties))
        return Solution(
            centers[0],
            self.best.value,
            self.pace.searches,
            tuple(self._trace),
            certificate=None if len(self.candidates) else certificate,
            centers=centers if self.candidates.keep_ties else None,
        )

    def _evaluate(self, v: int) -> None:
        """Search from a candidate, and then from its furthest vertex."""
        value, x, _ = self._search(v)
        if len(self.candidates) and not self.sources.searched[x]:
            self._search(x)
        self._report(Step("evaluate", v, value, len(self.candidates)))

    def _search(self, v: int) -> Product:
        distance, self._order, steps = measured_search(self.graph, v)
        self.pace.count_singles(1, steps)
        self.pace.saw_depth(int(distance[self._order[-1]]))
        return self._learn(v, distance)

    def _learn(self, v: int, distance: Ints) -> Product:
        candidates, found = self.candidates, largest(self.profile, distance)
        if candidates.is_open[v]:
            candidates.close(v, found.vertex)
            if self.best is None or found.value < self.best.value:
                self.best, self.ties, self.from_best, self._local_bar = found, [v], distance, None
                candidates.aim_at(found)
                self.sources.note_lower_best()
            elif candidates.keep_ties and found.value == self.best.value:
                self.ties.append(v)
        self._singled_out.append(v)
        self.sources.note_searched(v)
        candidates.add(v, distance, found.vertex)
        return found

    def _clear_chains(self) -> bool:
        """Clear each chain that carries enough candidates. Says whether that settled any."""
        candidates, crowd = self.candidates, self.pace.crowd()
        if (before := len(candidates)) < crowd or not self._has_low_degrees:
            return False
        core, ends = self._core, ChainEnds(self._from_end)
        chains = filter(None, map(core.chain_at, core.crowded_chains(candidates.vertices, crowd)))
        for walk in ends.in_turn([walk for walk, _ in chains]):
            if self.pace.searches >= self.limit:
                break
            if core.carried(candidates.vertices, walk[1]) >= max(crowd, 1):
                is_source = self.profile.sort_keys.approximate > 0
                self._clear(Tents(core, walk, np.arange(1, len(walk)), *ends.distances(walk), is_source))
        return len(candidates) < before

    @cached_property
    def _has_low_degrees(self) -> bool:
        return bool(np.diff(self.graph.indptr).min() <= 2)

    @cached_property
    def _core(self) -> Core:
        return Core(*csr(self.graph))

    def _from_end(self, v: int) -> Ints:
        """Search from the end of a chain. The tents leave it out, so this has to settle it."""
        distance, _, steps = measured_search(self.graph, v)
        self.pace.count_singles(1, steps)
        if self.candidates.is_open[v]:
            self._learn(v, distance)
        return distance

    def _clear(self, tents: Tents) -> None:
        """Those whom the tents leave on the chain beat the best value. A random one beats half of them."""
        candidates = self.candidates
        while True:
            if len(tied := candidates.close_under(tents)):
                reached("ties-on-a-chain")
                self.ties += tied.tolist()
            self._report(Step("sweep-chain", size=len(candidates)))
            left = tents.inner[candidates.is_open[tents.inner]]
            if not len(left) or self.pace.searches >= self.limit:
                return
            reached("better-on-a-chain")
            self._evaluate(self.sources.any_of(left))

    def _round(self, threads: Threads) -> None:
        candidates, pace = self.candidates, self.pace
        relevant = self.sources.relevant(self.from_best)
        if not len(relevant):
            return self._conclude()
        needs_all = len(relevant) <= len(candidates) and pace.can_afford(len(relevant))
        count, words = pace.next_round(len(relevant) + 1 if needs_all else len(candidates), needs_all)
        if count > self.limit - pace.searches:
            count = self.limit - pace.searches
            words &= count >= WORD
        chosen = self.sources.of_weight(relevant, count) if needs_all else self.sources.mixed(count)
        jobs, worth = pace.jobs(chosen, words)
        batch = self._batch()
        reached("word-of-searches" if words else "batch-of-searches")
        better: list[BatchBounds] = []
        for found in threads.map(batch.in_a_word if words else batch.one_by_one, jobs, worth):
            if words:
                pace.count_word(len(found.sources))
            else:
                pace.count_singles(len(found.sources), found.steps)
            self._take(found)
            if found.margin.min() < -1:
                better.append(found._replace(bounds=candidates.bounds))
        before, ruled_out_by = len(candidates), candidates.bounds.owner[candidates.bounds.grade == OUT]
        candidates.drop()
        self.sources.note_yield(ruled_out_by, before - len(candidates))
        self._report(Step("batch", size=len(candidates)))
        return self._follow_up(better)

    def _batch(self) -> Batch:
        is_given = self._layout is None or self._layout.vertex is self._layout.place
        if is_given and self.pace.is_worth_renumbering():
            self._layout, self._local_bar = renumbered(self.graph, self._order), None
        self._layout = self._layout or as_numbered(self.graph)
        if self._local_bar is None:
            self._local_bar = self.candidates.bars()[self._layout.vertex]
        return Batch(self._layout, self.candidates, self._local_bar, self.pace.diameter)

    def _take(self, found: BatchBounds) -> None:
        reached(SEARCH, len(found.sources))
        self.candidates.merge(found.bounds)
        decided = self.candidates.is_open[found.sources] & (found.margin >= -1)
        self.ties += found.sources[decided & (found.margin == -1)].tolist()
        self.candidates.close(found.sources[decided], found.witness[decided])
        self.sources.note_searched(found.sources)
        self.sources.note_witnesses(found.witness[decided])

    def _follow_up(self, better: list[BatchBounds]) -> None:
        """Lower the best value by sources that beat it. A word says only that they do, so one runs again."""
        candidates = self.candidates
        for found in better:
            if found.distance is not None:
                reached("better-in-a-batch")
                v = int(found.sources[-1])
                value, x, _ = self._learn(v, found.distance)
                self.sources.note_witnesses(np.array([x], dtype=np.int32))
                self._report(Step("evaluate", v, value, len(candidates)))
        again = np.flatnonzero(self.sources.searched[candidates.vertices] if better else ())
        if len(again) and self.pace.searches < self.limit:
            reached("better-in-a-word")
            self._evaluate(int(candidates.vertices[again[candidates.bounds.grade[again].argmin()]]))

    def _conclude(self) -> None:
        """No vertex that is yet to be searched matters. So a bound that ties is an eccentricity."""
        candidates = self.candidates
        grade, owner, _ = candidates.bounds
        if grade.min() < TIED:
            return self._evaluate(candidates.most_promising)
        reached("ties-without-a-search")
        self.ties += candidates.vertices.tolist()
        candidates.close(candidates.vertices, owner)
        candidates.drop()
        return self._report(Step("batch", size=0))

    def _report(self, step: Step) -> None:
        self._trace.append(step)
        self.pace.note_left(len(self.candidates))
        self.progress("vertices settled", self.total - len(self.candidates), self.total)
