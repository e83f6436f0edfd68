"""A claim on one of geng's shards, and the result as a state folder stores it."""

import functools
import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from peakless.errors import InputError
from peakless.fast.invariants.small_graphs import SmallGraphs
from peakless.graph import Graph
from peakless.numbers.exact import to_exact, to_json
from peakless.oracles.claims.judging import BY_FAST, COVERS, SAVED, UNDEFINED, Unconfirmed
from peakless.oracles.claims.trying import Part, Trial, add_source
from peakless.oracles.engine.case import Case, Numbers
from peakless.oracles.engine.source import Cases, Pause, Source
from peakless.oracles.engine.sources import small
from peakless.oracles.engine.tally import Reading, Tally
from peakless.oracles.inputs.geng import Shard, batches, class_members
from peakless.oracles.inputs.quantities import cells_of, known
from peakless.oracles.running.answers import Answers
from peakless.oracles.running.deadline import Deadline

_STORED = ("cases", "met", "vertices", "diameter", "twice_hyperbolicity")


class Unfinished(InputError):
    """A shard that must not be stored, with its tally so far. A cluster hands back only an InputError."""


@dataclass
class Sharded:
    """The work on the shards of one trial. To a state, it is the function whose answers are kept."""

    trial: Trial
    until: Deadline
    answers: Answers = field(default_factory=Answers)

    def __post_init__(self) -> None:
        self.name = self.trial.claim.id

    def __call__(self, shard: Shard) -> dict[str, Any]:
        claim = self.trial.claim
        if claim.decided_by is None or claim.domain.condition.where:
            tally = self._run(functools.partial(_members, self.trial.seed, shard))
        else:
            tally = self._run(functools.partial(_by_cells, claim.decided_by, shard))
        for question, answer in tally.answers.items():
            self.answers.add(question, answer)
        if not isinstance(failure := tally.failure, Case) and (
            tally.left_out or not (tally.is_whole or failure)
        ):
            raise Unfinished(tally)
        if isinstance(failure, Case):
            failure = [failure.graph6, _stored(failure.weights)]
        return {key: getattr(tally, key) for key in _STORED} | {
            "seen": tally.sifted,
            "graphs": tally.graphs.total(),
            "left_out": {},
            "covered": sorted({*COVERS, BY_FAST} & set(tally.tags)),
            "slack": str(tally.slack) if isinstance(tally.slack, Fraction) else tally.slack,
            "failure": str(failure) if isinstance(failure, Unconfirmed) else failure,
            "within_tolerance": tally.tags[SAVED],
            "undefined": {tag: count for tag, count in tally.tags.items() if tag.startswith(UNDEFINED)},
            "finds": [[code, _stored(weights)] for code, weights in tally.finds.items()],
            "digest": tally.digest,
        }

    def each(self, questions: Sequence[str]) -> Iterator[Any]:
        """The answers that the claim gives now."""
        tally = self._run(functools.partial(_asked, questions))
        if not isinstance(tally.failure, Case) and len(tally.answers) < len(questions):
            raise Unfinished(Tally(failure=tally.failure, is_whole=False))
        return (tally.answers.get(question) for question in questions)

    def _run(self, make: Any) -> Tally:
        return self.trial.run(
            [Part(functools.partial(add_source, "small", make), self.until, last=self.until, sift=True)]
        )


def _stored(weights: Numbers | None) -> Any:
    return weights and [*map(to_json, weights)]


def _exact(stored: Any) -> Numbers | None:
    return stored and tuple(map(to_exact, stored))


def _members(seed: int, shard: Shard, source: Source) -> Cases:
    sample, tally = Answers(), source.tally
    with closing(class_members(shard, source.domain.within, narrowed=False)) as runs:
        for codes, count in runs:
            yield Pause.WORKING
            for code in codes:
                if not source.domain.meets(graph := Graph.from_graph6(code)):
                    sample.add(code + " 1" * graph.n * (source.domain.profiles != "none"), None)
                    yield Pause.WORKING
                    continue
                tally.graphs[graph.n] += 1
                for case in small.thoroughly(source, seed, graph):
                    yield case
                    if source.last:
                        sample.add(" ".join([code, *map(str, case.weights or ())]), _answer(source.last))
            tally.sifted += count
    tally.answers = sample.take()


def _by_cells(names: Sequence[str], shard: Shard, source: Source) -> Cases:
    """Graphs with the same values fare alike, so the first of them is judged for all."""
    tally, domain = source.tally, source.domain
    by = list(map(known, dict.fromkeys([*names, "diameter", "hyperbolicity"])))  # The last two are reported.
    chosen = replace(domain.condition, classes=(*domain.condition.classes, *filter(None, [domain.within])))
    with closing(batches(shard)) as stream:
        for part in (part for batch in stream for part in SmallGraphs.parts_of(batch)):
            yield Pause.WORKING
            graphs = part.chosen(chosen.matches(part)) if chosen else part
            for _, rows in cells_of(graphs, by) if len(graphs) else ():
                yield Case(graphs.graph(rows[0]))
                if source.last and not source.last.left_out:
                    others = len(rows) - 1
                    tally.cases, tally.met = tally.cases + others, tally.met + others * source.last.met
                    tally.key_sum += int.from_bytes(hashlib.sha256(graphs.lines[rows].tobytes()).digest())
                    tally.tags.update(dict.fromkeys(source.last.tags, others))
                    tally.graphs[shard.vertices] += len(rows)
                if graphs.code(rows[0]) in tally.finds:
                    tally.finds |= dict.fromkeys(map(graphs.code, rows))
            tally.sifted += len(part)


def _asked(questions: Sequence[str], source: Source) -> Cases:
    for question in questions:
        code, *weights = question.split()
        source.tally.answers[question] = "that it fails"  # If it does, the run ends here.
        yield Case.of(code, tuple(map(int, weights)) or None)
        source.tally.answers[question] = source.last and _answer(source.last)


def _answer(reading: Reading) -> str:
    """The last digits of a float may differ between two machines, so they are left out."""
    if not reading.met or reading.slack is None:
        return "that it holds" if reading.met else "no hypothesis"
    return (
        f"the slack {round(float(reading.slack), 5) + 0.0:.5g}"
        if -1e300 < reading.slack < 1e300
        else "a vast slack"
    )


def restored(shard: Shard, stored: dict[str, Any]) -> Tally:
    """The tally of a stored shard. One of the first two releases has no digest, so its text stands in."""
    tally = Tally(**{key: stored[key] for key in _STORED}, sifted=stored["seen"])
    tally.tags.update(
        stored["covered"], **stored.get("undefined", {}), **{SAVED: stored.get("within_tolerance", 0)}
    )
    tally.graphs[shard.vertices] = stored["graphs"]
    tally.finds = {code: _exact(weights) for code, weights in stored.get("finds", ())}
    tally.key_sum = int(stored.get("digest") or hashlib.sha256(json.dumps(stored).encode()).hexdigest(), 16)
    slack, failure = stored["slack"], stored["failure"]
    tally.slack = to_exact(slack) if isinstance(slack, str) else slack
    if isinstance(failure, str):
        tally.failure = Unconfirmed(failure)
    elif failure:
        tally.failure = Case.of(failure[0], _exact(failure[1]))
    return tally
