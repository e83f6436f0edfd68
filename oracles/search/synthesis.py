"""A solver chooses the graph. The query splits into cases, which run as shards."""

import json
import os
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from peakless.errors import InputError, Progress, quoted
from peakless.graph import Graph
from peakless.oracles.proofs.folder import ProofFolder
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.search.query import Find, Findings, Finds, Query
from peakless.oracles.search.sharding import Report, Sharding, Work, in_shards
from peakless.oracles.solver.clauses.cases import Subquery
from peakless.oracles.solver.clauses.encodings import Encoded
from peakless.oracles.solver.models import models
from peakless.oracles.solver.z3_solver import Disagreement

MAX_VERTICES = 20

_WORKERS_FROM = 12  # Vertices. Below that, starting the workers takes longer than the search.


def begin_proof(
    path: str | os.PathLike[str], sizes: range, query: Query, encoding: str, sharding: Sharding
) -> ProofFolder:
    """The folder for the proof of a query, if that can be put into clauses."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"--proof takes the path of a folder, not {quoted(path)}")
    if query.where:
        raise InputError(
            "--proof cannot put the Python function of --where into a CNF; leave out one of them"
        )
    if encoding == "definition" and not query.zero_one:
        raise InputError(
            "--proof cannot put the real weights of --encoding definition into a CNF; "
            "--encoding uc covers all real profiles without them, and --zero-one has Boolean weights"
        )
    asked = {
        "property": query.property,
        "p": query.p,
        "zero_one": query.zero_one,
        "classes": query.classes,
        "not_classes": query.not_classes,
        "min_vertices": sizes[0],
        "max_vertices": sizes[-1],
        "encoding": encoding,
    }
    folder = ProofFolder(
        Path(path).absolute(), json.loads(json.dumps(asked)), remote=sharding.scheduler is not None
    )
    folder.begin()
    return folder


def synthesize(
    sizes: range,
    query: Query,
    encoding: str,
    deadline: Deadline,
    sharding: Sharding,
    findings: Findings,
    progress: Progress,
    proof: ProofFolder | None = None,
) -> Finds:
    """The finds on each number of vertices in turn, no two on isomorphic graphs.

    If they end and there was none, `proof` is complete.
    """
    settle = partial(_prove, proof, encoding) if proof else partial(_settle, encoding)
    identity = query.identity(sizes) | {"engine": "synthesize", "encoding": encoding}

    def on(n: int) -> Finds:
        cases, done = query.question(encoding).cases(n), 0

        def report(seen: int = 0) -> None:
            progress(f"cases on {n} vertices", done, len(cases))

        def finished() -> None:
            nonlocal done
            done += 1
            report()

        alone = n < _WORKERS_FROM or (query.all and sharding.state is None)
        chosen = sharding.workers or sharding.scheduler is not None
        spread = replace(sharding, workers=1) if alone and not chosen else sharding
        if spread == Sharding(workers=1):  # Unlike a shard, this hands over each find as it comes.
            for case in cases:
                yield from settle(case, query, deadline, Findings(), report)
                finished()
        else:
            work = Work(settle, query, deadline, report)
            yield from in_shards(work, cases, identity, spread, findings, finished, salvage=True, files=proof)

    known = Isomorphs()
    for n in sizes:
        with closing(on(n)) as finds:
            yield from (find for find in finds if known.add(find.fixture.graph))
        findings.complete_to = n
    if proof and not known:
        proof.finish(case for n in sizes for case in query.question(encoding).cases(n))


def _prove(
    proof: ProofFolder,
    encoding: str,
    case: Subquery,
    query: Query,
    deadline: Deadline,
    part: Findings,
    report: Report,
) -> Finds:
    """CaDiCaL refutes one case. If it is satisfiable, Z3 gives the finds, as it does without a proof."""

    def waiting() -> None:
        if not deadline.left:
            raise TimeoutError
        report(0)

    waiting()
    part.proof = proof.prove(case, waiting)
    if part.proof is None:
        with closing(_settle(encoding, case, query, deadline, part, report)) as finds:
            if (first := next(finds, None)) is None:
                raise Disagreement(f"CaDiCaL calls case {case.name} satisfiable, but Z3 does not")
            yield first
            yield from finds


def _settle(
    encoding: str, case: Subquery, query: Query, deadline: Deadline, part: Findings, report: Report
) -> Finds:
    """The finds in one case."""
    if not deadline.left:
        raise TimeoutError
    question, known = query.question(encoding), Isomorphs()
    with closing(models(Encoded(question, case), deadline, partial(report, 0))) as found:
        for model in found:
            if known.add(model.graph) and (query.where is None or query.where(model.graph)):
                outcome = model.confirmed(question)
                yield Find(query.fixture(model.graph, outcome), outcome.least)


class Isomorphs:
    """A set of graphs up to isomorphism. The symmetry breaking leaves several numberings of each."""

    def __init__(self) -> None:
        self._alike: dict[object, list[object]] = {}

    def __bool__(self) -> bool:
        return bool(self._alike)

    def add(self, graph: Graph) -> bool:
        """Whether the graph is new."""
        import networkx

        around = graph.adjacency()
        degrees = tuple(sorted(tuple(sorted(len(around[w]) for w in around[v])) for v in around))
        alike, new = self._alike.setdefault(degrees, []), graph.to_networkx()
        if any(networkx.is_isomorphic(new, old) for old in alike):
            return False
        alike.append(new)
        return True
