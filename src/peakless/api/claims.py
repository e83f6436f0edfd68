"""`peakless.claims`: the paper's statements, or your own, searched for counterexamples."""

import difflib
import math
import numbers
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from peakless import counterexamples
from peakless.errors import InputError, Progress, quiet, quoted
from peakless.formats import read_graphs
from peakless.graph import Graph
from peakless.graph.lengths import without_lengths
from peakless.graph.unit_lengths import unit_lengths
from peakless.numbers.arguments import plain_numbers
from peakless.oracles.claims import bounds
from peakless.oracles.claims.conjectures import Conjecture, as_claim
from peakless.oracles.claims.model import Claim, all_claims
from peakless.oracles.claims.searching import ClaimResult, run_claims
from peakless.oracles.claims.stages import TIMEOUT, Request
from peakless.oracles.claims.stronger import all_stronger
from peakless.oracles.claims.untestable import UNTESTABLE, Untestable
from peakless.oracles.engine.clock import DEPENDS_ON_THE_CLOCK
from peakless.oracles.engine.domain import depth_of
from peakless.oracles.engine.fixtures import Folder
from peakless.oracles.engine.run import require_count
from peakless.oracles.engine.tally import joined
from peakless.oracles.engine.weights import SAMPLED
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.inputs.condition import Where
from peakless.oracles.inputs.filters import Filter, Names
from peakless.oracles.inputs.geng import MAX_VERTICES, require_geng
from peakless.oracles.running.processes import cores
from peakless.oracles.running.shards import require_workers

__all__ = ["ClaimResult", "Claims", "Untestable", "claims"]

_LARGEST = 5000  # Vertices: `reference` keeps every distance in a dictionary.


@dataclass(frozen=True)
class Claims:
    """`failed` if a claim was decided against its expected status, else `unknown` if one was not decided.

    `untestable` lists the statements that no finite graph can falsify: all, or those that were asked for.
    `digest` names the inputs that were run.
    """

    verdict: Literal["passed", "failed", "unknown"]
    claims: tuple[ClaimResult, ...]
    untestable: tuple[Untestable, ...]
    budget: str
    seed: int
    digest: str = ""
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.verdict == "passed"

    def _repr_html_(self) -> str | None:
        found = next((result.counterexample for result in self.claims if result.counterexample), None)
        if found is None or len(self.claims) > 1:
            return None
        from peakless.drawing import notebook_html

        return notebook_html(found)


@unit_lengths
@plain_numbers
def claims(
    ids: str | Iterable[str] = (),
    *,
    conjectures: Conjecture | Iterable[Conjecture] = (),
    within: Names | None = None,
    max_vertices: int | None = None,
    zero_one: bool = False,
    fixture: str | os.PathLike[str] | None = None,
    budget: str = "quick",
    seed: int = 0,
    timeout: float = TIMEOUT,
    save: Folder = "counterexamples",
    progress: Progress = quiet,
    time_limit: float | None = None,
    graphs: object = None,
    workers: int | None = None,
    scheduler: str | None = None,
    state: Folder = None,
    cases: int | None = None,
    strict: bool = False,
    bound: str | Iterable[str] = (),
    not_classes: Names = (),
    where: Where | None = None,
    all: bool = False,
) -> Claims:
    """Search for counterexamples to the claims that `ids` names, by id or by source, and to `conjectures`.

    With neither, all claims are run; the id `stronger` runs their stronger forms. A conjecture is a function
    f(g), f(g, pi) or f(g, pi, r) that returns `at_most(left, right)`, True, False, or None where its
    hypothesis is not met. A `bound` is a conjecture as text, such as "helly_gap <= 2 * hyperbolicity".
    `within`, `not_classes` and `where` choose their graphs as in `census`, `zero_one` limits the profiles,
    and the case in `fixture` is tried first. New counterexamples are saved in `save`.

    After the small graphs the explorer takes over, in `workers` processes, up to `time_limit` seconds for
    each statement. In its place, `graphs` tries just these graphs, and `max_vertices` all up to that size,
    with `scheduler` and `state` as in `census`. With either, `all` lists every graph that fails.
    A search of so many `cases` is the same on any machine, and
    uses one core. A `strict` one is unknown if a case was left out.

    >>> claims("helly-sides", save=None).claims[0].counterexample.graph6
    'EEh_'
    """
    depth_of(budget)
    require_count(cases, time_limit)
    if cases is not None and (state is not None or scheduler is not None):
        raise InputError("--cases runs on one core and stores nothing, so it takes no --scheduler or --state")
    for name, seconds in ("timeout", timeout), ("time limit", 1 if time_limit is None else time_limit):
        if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not seconds > 0:
            raise InputError(f"the {name} must be a positive number of seconds, not {quoted(seconds)}")
    if time_limit == math.inf:
        time_limit = 1e9
    _require_scope(max_vertices, graphs, workers, scheduler, state)
    names = [ids] if isinstance(ids, str) or not isinstance(ids, Iterable) else list(ids)
    own = (
        [conjectures]
        if isinstance(conjectures, str) or not isinstance(conjectures, Iterable)
        else list(conjectures)
    )
    texts = [bound] if isinstance(bound, str) or not isinstance(bound, Iterable) else list(bound)
    if all and graphs is None and max_vertices is None:
        raise InputError(
            "--all lists the failures among given graphs, so it needs --max-vertices or --graphs"
        )
    narrowed = Filter.of(within, not_classes, where)
    if not (own or texts) and (narrowed or zero_one or fixture is not None):
        raise InputError(
            "--class, --not-class, --where, --zero-one and --fixture apply only to a --conjecture or --bound"
        )
    if texts and zero_one:
        raise InputError("a bound takes no profile, so it cannot be limited to 0-1 profiles")
    is_named = names or own or texts
    chosen, untestable = _selected(names) if is_named else (list(all_claims().values()), UNTESTABLE)
    chosen += [as_claim(conjecture, narrowed, zero_one) for conjecture in own]
    chosen += [bounds.as_claim(text, narrowed) for text in texts]
    if state is not None and len(chosen) > 1:
        raise InputError(f"a state folder holds the search for one statement, and there are {len(chosen)}")
    given = None if graphs is None else _given(graphs)
    request = Request(
        budget,
        seed,
        timeout,
        time_limit,
        cases,
        workers or cores(),
        max_vertices=max_vertices,
        strict=bool(strict),
        every=bool(all),
        first=None if fixture is None else counterexamples.load(fixture),
        graphs=list(given) if given and len(chosen) > 1 else given,
        sharding={"workers": workers, "scheduler": scheduler, "state": state},
    )
    results = run_claims(chosen, request, save, progress)
    surprises = {result.status for result in results if result.status != result.expected}
    verdict: Literal["passed", "failed", "unknown"] = "failed" if surprises - {"unknown"} else "unknown"
    is_tuned = given and any(c.kind == "conjecture" and c.domain.profiles in SAMPLED for c in chosen)
    is_timed = results and cases is None and (time_limit is not None or is_tuned or not request.is_listed)
    digest, notes = joined(result.digest for result in results), (DEPENDS_ON_THE_CLOCK,) * bool(is_timed)
    return Claims(
        verdict if surprises or not results else "passed",
        tuple(results),
        untestable,
        budget,
        seed,
        digest,
        notes,
    )


def _require_scope(
    max_vertices: int | None, graphs: object, workers: int | None, scheduler: str | None, state: Folder
) -> None:
    require_workers(workers, scheduler)
    if max_vertices is not None:
        if type(max_vertices) is not int or not 1 <= max_vertices <= MAX_VERTICES:
            raise InputError(
                f"--max-vertices must be between 1 and {MAX_VERTICES}, not {quoted(max_vertices)}"
            )
        if graphs is not None:
            raise InputError(
                "--graphs and --max-vertices each say which graphs to try; give only one of them"
            )
        if scheduler is None:
            require_geng(max_vertices)
    if (scheduler is not None or state is not None) and (max_vertices or 0) <= SHIPPED_VERTICES:
        raise InputError(
            f"--scheduler and --state are for shards, so they need --max-vertices above {SHIPPED_VERTICES}"
        )


def _given(graphs: Any) -> Iterator[Graph]:
    """The graphs of a file, one graph, or many; as they are needed."""
    if isinstance(graphs, str | os.PathLike):
        graphs = read_graphs(graphs)
    elif not isinstance(graphs, Iterator | list | tuple):
        graphs = [graphs]
    position = 0
    for position, given in enumerate(graphs, 1):
        try:
            (graph := without_lengths(given)).require_connected()
            if graph.n > _LARGEST:
                raise InputError(
                    f"a statement is tried on at most {_LARGEST:,} vertices, and it has {graph.n:,}"
                )
        except InputError as error:
            raise InputError(f"graph {position}: {error}") from None
        yield graph
    if not position:
        raise InputError("there is no graph to try")


def _selected(names: list[str]) -> tuple[list[Claim], tuple[Untestable, ...]]:
    chosen: dict[str, Claim] = {}
    untestable: list[Untestable] = []
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"a claim is named by text, not {quoted(name)}; pass a function as conjectures=")
        matching = {c.id: c for c in all_claims().values() if name == c.id or _cites(c.source, name)}
        matching |= {c.id: c for c in all_stronger().values() if name in (c.id, "stronger", "twins")}
        listed = [entry for entry in UNTESTABLE if _cites(entry.source, name)]
        if not matching and not listed:
            close = difflib.get_close_matches(name, all_claims() | all_stronger(), n=1)
            hint = f"did you mean {close[0]}?" if close else "peakless claims --list shows them all"
            raise InputError(f"there is no claim {quoted(name)}; {hint}")
        chosen |= matching
        untestable += listed
    return list(chosen.values()), tuple(dict.fromkeys(untestable))


def _cites(source: str, name: str) -> bool:
    """Whether `name` is the source, one statement in it, or that statement's number."""
    cited = {source, *source.split(", ")}
    for part in source.split(", "):
        kind, _, number = part.partition(" (")[0].partition(" ")
        cited |= {f"{kind} {number}", number} if "." in number and kind != "Section" else set()
    return name.strip().casefold() in {text.casefold() for text in cited}
