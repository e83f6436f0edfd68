"""Searching graph by graph. The kernels of `fast` sift, and Z3 decides what they leave."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from peakless import fast
from peakless.errors import InputError, Progress, note
from peakless.graph import Graph
from peakless.oracles import refutations
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.inputs.geng import Shard, batches, connected_count, require_all, shards_of
from peakless.oracles.running.deadline import NEVER, Deadline
from peakless.oracles.search.query import Find, Findings, Finds, Query
from peakless.oracles.search.sharding import Report, Sharding, Work, in_shards
from peakless.oracles.solver.profiles import decide, metric_of, require_size
from peakless.oracles.solver.z3_solver import Disagreement

_HOURS_FROM = 11  # Vertices.


def over_graphs(
    graphs: Iterable[Graph],
    query: Query,
    sift: bool,
    deadline: Deadline,
    findings: Findings,
    progress: Progress,
) -> Finds:
    """The finds among the graphs that the user gave."""
    violation = fast.unimodal_violation if query.property == "unimodal" else fast.peakless_violation
    counts = findings.counts

    def report() -> None:
        progress("graphs", counts["seen"], None)

    for position, graph in enumerate(graphs, 1):
        try:
            require_size(graph)
        except InputError as error:
            raise InputError(f"graph {position}: {error}") from None
        if not deadline.left:
            raise TimeoutError
        find = suspect = None
        if query.filter().exclusion(graph):
            counts["filtered"] += 1
        elif sift and not (suspect := violation(graph, min(query.p, graph.n))):
            counts["sieve"] += 1
        else:
            pair = (suspect.u, suspect.v) if suspect and not query.zero_one else None
            find = _ask_z3(graph, query, sift, deadline, report, pair)
            counts["z3"] += 1
        counts["seen"] += 1
        report()
        if find:
            yield replace(find, position=position, labels=graph.labels)
    if not counts["seen"]:
        raise InputError("there is no graph to search")


def over_sizes(
    sizes: range,
    query: Query,
    sift: bool,
    deadline: Deadline,
    sharding: Sharding,
    findings: Findings,
    progress: Progress,
) -> Finds:
    """The finds among all connected graphs of these sizes, in an order that the sharding does not change."""
    identity = query.identity(sizes) | {"sift": sift}
    for n in sizes:
        before, total = findings.counts["seen"], connected_count(n)
        if n >= _HOURS_FROM and sharding.state is None and deadline == NEVER:
            note(f"there are {total:,} graphs on {n} vertices; --state DIR would let this search resume")

        def report(more: int, n: int = n, before: int = before, total: int = total) -> None:
            progress(f"graphs on {n} vertices", findings.counts["seen"] - before + more, total)

        work = Work(partial(_settle, sift), query, deadline, report)
        yield from in_shards(work, shards_of(n), identity, sharding, findings, partial(report, 0))
        require_all(n, findings.counts["seen"] - before)
        findings.complete_to = n


def _ask_z3(
    graph: Graph,
    query: Query,
    suspected: bool,
    deadline: Deadline,
    waiting: Callable[[], None],
    pair: tuple[int, int] | None = None,
) -> Find | None:
    outcome = decide(metric_of(graph), query.p, query.property, query.zero_one, deadline, waiting, pair)
    if outcome.verdict == "unknown":
        raise TimeoutError
    if outcome.verdict == "found":
        return Find(query.fixture(graph, outcome), outcome.least)
    if suspected and not query.zero_one:  # The indices speak of real weights.
        raise Disagreement(
            f"by fast, the graph {graph.graph6()} has a radius function that is not "
            f"{refutations.statement(query.property, query.p)}, but Z3 refutes that"
        )
    return None


def _settle(
    sift: bool, shard: Shard, query: Query, deadline: Deadline, part: Findings, report: Report
) -> Finds:
    """The finds in one shard. The counts stop where the caller does."""
    # The user's condition costs far more than the sieve, so among many graphs it sees only what that leaves.
    asks_all = query.where is not None and shard.vertices <= SHIPPED_VERTICES
    with closing(batches(shard)) as stream:
        for batch in stream:
            if not deadline.left:
                raise TimeoutError
            width = batch.index(b"\n") + 1
            kept, suspects = _sifted(batch, len(batch) // width, query, sift)
            settled = 0
            try:
                rows = np.flatnonzero(kept if asks_all else suspects).tolist()
                codes = [batch[row * width : (row + 1) * width - 1].decode() for row in rows]
                accepted = query.where.each(codes) if query.where else repeat(True)
                for row, code in zip(rows, codes, strict=True):
                    settled, find = row, None
                    if not deadline.left:
                        raise TimeoutError
                    report(part.counts["seen"] + row)
                    if not next(accepted):
                        kept[row] = suspects[row] = False
                    elif suspects[row]:
                        find = _ask_z3(Graph.from_graph6(code), query, sift, deadline, lambda: None)
                    settled = row + 1
                    if find:
                        yield find
                settled = len(kept)
            finally:
                passed, asked = (int(np.count_nonzero(rows[:settled])) for rows in (kept, suspects))
                part.counts.update(seen=settled, filtered=settled - passed, sieve=passed - asked, z3=asked)
            report(part.counts["seen"])


def _sifted(
    batch: bytes, count: int, query: Query, sift: bool
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which graphs pass the class filter, and which of those go to Z3."""
    if not sift and not query.filter().memberships():
        return np.ones(count, dtype=np.bool_), np.ones(count, dtype=np.bool_)
    sieved = fast.sieve(batch)
    kept = query.filter().keeps(sieved)
    index = sieved.unimodal_index if query.property == "unimodal" else sieved.peakless_index
    return kept, kept & (index > query.p) if sift else kept
