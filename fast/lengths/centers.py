"""The center of a network, by lower bounds that double as its certificate."""

from dataclasses import replace

import numpy as np

from peakless.errors import Progress, quiet
from peakless.fast.base.maxima import require_fit
from peakless.fast.base.tally import SEARCH, reached, tallied
from peakless.fast.base.two_core import Core
from peakless.fast.centers.bounding import bounding, whole_center
from peakless.fast.centers.solution import Solution, Step
from peakless.fast.lengths.ceilings import settle
from peakless.fast.lengths.chains import Chain
from peakless.fast.lengths.dijkstra import Searcher
from peakless.fast.lengths.lower_bounds import Evaluation, LowerBounds
from peakless.graph.network import Network
from peakless.graph.profile import Profile
from peakless.numbers.exact import Exact, simplest

PATIENCE = 24


def network_bounding(
    network: Network, profile: Profile, *, patience: int = PATIENCE, progress: Progress = quiet
) -> Solution:
    """A center with its certificate, in any connected network.

    Searches from the vertex of least lower bound and from its furthest vertex, until no bound is below the
    best eccentricity. That takes a few searches on most networks, and about n at worst. After `patience`
    rounds it also sweeps the chains on which many candidates lie.
    """
    if length := common_length(network):
        return _stretched(bounding(network, profile, progress=progress), length)
    with tallied() as tally:
        found = _Bounding(network, profile, patience, progress).solution()
    return replace(found, searches=tally[SEARCH])


def network_whole_center(
    network: Network, profile: Profile, *, patience: int = PATIENCE, progress: Progress = quiet
) -> Solution:
    """Every center: after `network_bounding`, upper bounds or searches decide each vertex that may tie."""
    if length := common_length(network):
        return _stretched(whole_center(network, profile, progress=progress), length)
    with tallied() as tally:
        run = _Bounding(network, profile, patience, progress)
        found, centers = run.solution(), run.ties()
    return replace(found, vertex=centers[0], centers=centers, searches=tally[SEARCH])


def network_brute_force(network: Network, profile: Profile, *, progress: Progress = quiet) -> Solution:
    """Every center, by one search from each vertex: the baseline."""
    require_fit(network, profile)
    lower = LowerBounds(network, profile, Searcher(network))
    labels, found = lower.searcher.original.tolist(), {}
    for v in range(network.n):
        _, x, value = lower.evaluate(v)
        found[labels[v]] = labels[x], value
        progress("vertices evaluated", v + 1, network.n)
    radius = min(value for _, value in found.values())
    centers = tuple(sorted(v for v in found if found[v][1] == radius))
    certificate = tuple(sorted({x for x, _ in found.values()}))
    return Solution(centers[0], lower.unscale(radius), network.n, (), certificate, centers)


def common_length(network: Network) -> Exact | None:
    """The length of every edge if there is just one, which makes the network a plain graph to scale."""
    lengths = network.lengths
    if network.m and all((part == part[0]).all() for part in (lengths.digits, lengths.exponents)):
        reached("common-length")
        return lengths.take([0]).exact()[0]
    return None


def _stretched(found: Solution, length: Exact) -> Solution:
    trace = (
        step if step.value is None else replace(step, value=simplest(step.value * length))
        for step in found.trace
    )
    return replace(found, radius=simplest(found.radius * length), trace=tuple(trace))


class _Bounding:
    """The best vertex so far, the candidates that may be better, and the proof against the others."""

    def __init__(self, network: Network, profile: Profile, patience: int, progress: Progress) -> None:
        require_fit(network, profile)
        self.searcher = Searcher(network)
        self.lower = LowerBounds(network, profile, self.searcher)
        self.patience, self.progress = max(patience, 1), progress
        self.candidates = np.arange(network.n, dtype=np.int32)
        self.certificate = np.zeros(network.n, dtype=np.bool_)
        self.best = self.lower.heaviest
        self.value: Exact = 0
        self.trace: list[Step] = []
        self.core: Core | None = None
        self.chains: list[int] = []  # An inner vertex of each that was swept. Its tents take O(n) room.

    def solution(self) -> Solution:
        """Chains are tried ever more seldom, until one clears as much as `patience` rounds or an eighth."""
        lower, v = self.lower, self.lower.heaviest
        rounds, wait, next_sweep, left = 0, self.patience, self.patience, lower.n
        while len(self.candidates):
            x = self.evaluate(lower.lowest(self.candidates) if rounds else v).furthest
            if len(self.candidates) and not lower.searched[x]:
                self.evaluate(x)
            rounds += 1
            if rounds == next_sweep and (before := len(self.candidates)):
                self.sweep_chain()
                a_round, left = (left - before) / wait, len(self.candidates)
                wait = 1 if before - left >= min(self.patience * a_round, before / 8) else 2 * wait
                next_sweep += wait
        original = self.searcher.original
        certificate = tuple(np.sort(original[self.certificate]).tolist())
        return Solution(
            int(original[self.best]), lower.unscale(self.value), 0, tuple(self.trace), certificate
        )

    def evaluate(self, v: int) -> Evaluation:
        """Search from v, and drop the candidates that can no longer be better than the best."""
        lower = self.lower
        found = lower.evaluate(v)
        if not self.trace or found.value < self.value:
            self.best, self.value = v, found.value
        beaten = lower.above(self.candidates, self.best, or_equal=True)
        self.certificate[lower.owner[self.candidates[beaten]]] = True
        self.candidates = self.candidates[~beaten]
        vertex, left = int(self.searcher.original[v]), len(self.candidates)
        self.trace.append(Step("evaluate", vertex, lower.unscale(found.value), left))
        self.progress("vertices settled", lower.n - left, lower.n)
        return found

    def sweep_chain(self) -> None:
        """Clear the chain of the likeliest candidate. A random sample of what survives lowers the best."""
        if not self.searcher.width:
            return
        self.core = self.core or Core(self.searcher.indptr, self.searcher.heads)
        walk = self.core.chain_at(self.lower.lowest(self.candidates))
        if walk is None or np.isin(self.core.root[self.candidates], walk[0][1:-1]).sum() < self.patience**1.5:
            return
        chain, rng, swept_at = Chain(self.lower, self.core, *walk), np.random.default_rng(0), None
        self.chains.append(int(chain.inner[0]))
        while self.value != swept_at:
            swept_at = self.value
            beaten, sources = chain.rule_out(self.candidates, self.value, or_equal=True)
            self.certificate[sources] = True
            self.candidates = self.candidates[~beaten]
            self.trace.append(Step("sweep-chain", size=len(self.candidates)))
            left = chain.index[self.candidates]
            for v in chain.inner[rng.permutation(np.unique(left[left >= 0]))[: self.patience]].tolist():
                if not self.lower.searched[v]:
                    self.evaluate(v)

    def ties(self) -> tuple[int, ...]:
        """The whole center, once the best vertex is known to be in it."""
        lower = self.lower
        tied = np.flatnonzero(~lower.above(np.arange(lower.n), self.best, or_equal=False))
        for v in self.chains:
            if self.core and (walk := self.core.chain_at(v)):
                tied = tied[~Chain(lower, self.core, *walk).rule_out(tied, self.value, or_equal=False)[0]]
        for left in settle(lower, tied, self.best):
            self.progress("ties decided", len(tied) - left, len(tied))
        centers = tied[~lower.above(tied, self.best, or_equal=False)]
        return tuple(np.sort(self.searcher.original[centers]).tolist())
