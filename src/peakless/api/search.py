"""`peakless.search`: find a profile whose radius function is not unimodal, or not weakly peakless."""

import numbers
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any, Literal

from peakless import counterexamples, reference
from peakless.classes import CLASSES, superclasses
from peakless.counterexamples import Fixture
from peakless.errors import InputError, Progress, note, quiet, quoted
from peakless.formats import read_graphs
from peakless.graph import Graph
from peakless.graph.components import largest
from peakless.graph.lengths import without_lengths
from peakless.graph.unit_lengths import unit_lengths
from peakless.numbers.arguments import plain_numbers
from peakless.oracles import refutations
from peakless.oracles.inputs import geng as listing
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.inputs.condition import Condition, Where
from peakless.oracles.inputs.filters import class_names
from peakless.oracles.running.answers import Resumed
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.running.shards import require_workers
from peakless.oracles.search import enumeration, synthesis
from peakless.oracles.search.query import Find, Findings, Finds, Query
from peakless.oracles.search.sharding import MAX_FINDS, Sharding
from peakless.oracles.search.smtlib import write_graph, write_sizes
from peakless.oracles.solver import Disagreement
from peakless.oracles.solver.clauses.encodings import ENCODINGS

__all__ = ["Counterexample", "Disagreement", "Search", "search"]

Place = str | os.PathLike[str]

MAX_VERTICES = {"enumerate": listing.MAX_VERTICES, "synthesize": synthesis.MAX_VERTICES}
MAX_VERTICES_OF_ALL = 9
"""Past this size, `all` needs a class, a condition or p >= 3. Otherwise millions of graphs violate."""


@dataclass(frozen=True)
class Counterexample:
    """A graph with a violating profile.

    `weights` and `radius_function` are in the order of `labels`, under which `witness` names its vertices.
    `least` says that no violating integer profile on this graph has a smaller sum. `position` counts the
    graphs that were given, from 1. `path` is the saved `fixture`, whose vertices are numbered from 0.
    """

    graph6: str
    weights: tuple[int, ...]
    radius_function: tuple[int, ...]
    witness: Mapping[str, Any]
    labels: tuple[Hashable, ...] = field(repr=False)
    least: bool
    position: int | None
    path: str | None
    fixture: Fixture = field(repr=False)

    def explanation(self) -> str:
        """The counterexample in words, with the table of r(v) and the command that replays it."""
        return refutations.explain(self.fixture, self.path, self.labels)

    def draw(self, output: Place | None = None) -> Any:
        """A picture under the labels; see `peakless.draw`."""
        from peakless.api.draw import draw

        shown, plain = replace(self.fixture), self.fixture.graph
        vars(shown)["graph"] = Graph(plain.indptr, plain.indices, self.labels)
        return draw(shown, output)


@dataclass(frozen=True)
class Search:
    """`none` is proved for `scope`. `unknown` means that time ran out, with `all` even after some finds.

    `complete_to` is the largest number of vertices that was searched to the end. Of the `graphs` that were
    settled, some were `filtered` out by class or condition, and `settled_by` splits the rest between the
    `sieve` of `fast` and `z3`. If Z3 chose the graphs, those three are None, and `encoding` names what it
    was told: `uc` or `definition`. `stored_shards` came from the state. `remarks` say how those were checked,
    and name a graph on which the condition gave no answer. `proof` is the folder of a checked proof.
    """

    verdict: Literal["found", "none", "unknown"]
    counterexamples: tuple[Counterexample, ...]
    property: str
    p: int
    engine: str
    scope: str
    complete_to: int | None
    graphs: int | None
    filtered: int | None
    settled_by: Mapping[str, int] | None
    encoding: str | None = None
    stored_shards: int = field(default=0, compare=False)
    remarks: tuple[str, ...] = field(default=(), compare=False)
    proof: str | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        raise TypeError('a search is neither true nor false: compare its verdict with "found" or "none"')

    def _repr_html_(self) -> str:
        from peakless.drawing import notebook_html

        return notebook_html(self)


@unit_lengths
@plain_numbers
def search(
    graph: object = None,
    *,
    vertices: int | None = None,
    max_vertices: int | None = None,
    p: int = 2,
    property: str = "unimodal",
    classes: Iterable[str] | str = (),
    not_classes: Iterable[str] | str = (),
    where: Where | None = None,
    zero_one: bool = False,
    engine: str = "enumerate",
    encoding: str | None = None,
    all: bool = False,
    timeout: float | None = None,
    save: Place | None = "counterexamples",
    sift: bool = True,
    smtlib: Place | None = None,
    proof: Place | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    state: Place | None = None,
    largest_component: bool = False,
    progress: Progress = quiet,
) -> Search:
    """Find a profile that violates the property; with `all`, one for each violating graph.

    `graph` is a graph, a list or iterator of graphs, or the path of a file. Without it, the connected graphs
    on `vertices` vertices are searched, or those on at most `max_vertices`, by default 8. Without `sift`, Z3
    decides every graph. `where` is a function f(g) of a `reference.Metric`, or its name as FILE.py:FUNC, and
    only the graphs that it accepts count. The engine `synthesize` takes an `encoding`, by default `uc`.
    Finds are written into the folder `save` as they come, and the query into the file `smtlib`. With `proof`,
    CaDiCaL refutes the cases of `synthesize`, and a `none` leaves a checked proof in that folder.
    `largest_component` cuts each given graph down to that.
    `Disagreement` is raised if Z3, `fast` and `reference` contradict each other.

    >>> [found.graph6 for found in search(max_vertices=6, all=True, save=None).counterexamples]
    ['EEh_', 'EEho']
    """
    refutations.require_property(property, p)
    deadline = Deadline.of(timeout)
    condition = None if where is None else Condition(where, deadline)
    query = Query(
        int(p), property, bool(zero_one), class_names(classes), class_names(not_classes), bool(all), condition
    )
    sharding = Sharding(workers, scheduler, state)
    findings = Findings(resumed=Resumed([condition] if condition else []))
    _require_fit(graph, vertices, max_vertices, engine, encoding, sharding, save)
    if proof is not None and engine != "synthesize":
        raise InputError("--proof goes with --engine synthesize")
    if graph is not None:
        given, sizes = _given(graph, largest_component), None
        if smtlib is not None:
            given = _written_out(given, query, Path(smtlib))
        finds = enumeration.over_graphs(given, query, bool(sift), deadline, findings, progress)
    else:
        sizes = _sizes(vertices, max_vertices, engine, query, sharding)
        if engine == "synthesize":
            written, encoding = encoding or "definition", encoding or "uc"
            folder = None if proof is None else synthesis.begin_proof(proof, sizes, query, encoding, sharding)
            if smtlib is not None:
                write_sizes(sizes, query, written, Path(smtlib))
            finds = synthesis.synthesize(
                sizes, query, encoding, deadline, sharding, findings, progress, folder
            )
        elif smtlib is not None:
            raise InputError("--smtlib writes one query: give one graph, or use --engine synthesize")
        else:
            finds = enumeration.over_sizes(sizes, query, bool(sift), deadline, sharding, findings, progress)
    found, late = _collected(finds, query, findings, save)
    in_time = late is None
    counts, counted = findings.counts, engine == "enumerate"
    if in_time and not found:
        _note_if_empty(query, counted and counts["filtered"] == counts["seen"])
    return Search(
        "unknown" if not in_time else "found" if found else "none",
        tuple(found),
        property,
        query.p,
        engine,
        _scope(query, sizes),
        findings.complete_to,
        counts["seen"] if counted else None,
        counts["filtered"] if counted else None,
        {name: counts[name] for name in ("sieve", "z3")} if counted else None,
        encoding,
        findings.resumed.shards,
        tuple(filter(None, (late, str(findings.resumed)))),
        os.fspath(proof) if proof is not None and in_time and not found else None,
    )


def _require_fit(
    graph: object,
    vertices: object,
    most: object,
    engine: str,
    encoding: str | None,
    sharding: Sharding,
    save: Place | None,
) -> None:
    """Refuse options that contradict each other, or that would be ignored."""
    if engine not in MAX_VERTICES:
        raise InputError(f"unknown engine {quoted(engine)}; choose from {', '.join(MAX_VERTICES)}")
    if encoding is not None and encoding not in ENCODINGS:
        raise InputError(f"unknown encoding {quoted(encoding)}; choose from {', '.join(ENCODINGS)}")
    if encoding is not None and engine != "synthesize":
        raise InputError("--encoding goes with --engine synthesize")
    if sum(choice is not None for choice in (graph, vertices, most)) > 1:
        raise InputError("give only one of GRAPH, --vertices and --max-vertices")
    if engine == "synthesize" and graph is not None:
        raise InputError("--engine synthesize chooses the graph itself; give --vertices or --max-vertices")
    require_workers(sharding.workers, sharding.scheduler)
    if graph is not None and sharding not in (Sharding(), Sharding(workers=1)):
        raise InputError(
            "--workers, --scheduler and --state split a search over all graphs of a size; "
            "they go with neither GRAPH nor a pipe"
        )
    if save is not None:
        nearest = next(
            place for place in (Path(save), *Path(save).absolute().parents) if os.path.lexists(place)
        )
        if not os.path.isdir(nearest):
            raise InputError(f"cannot save into {save}: {nearest} is not a folder")


def _sizes(vertices: object, most: object, engine: str, query: Query, sharding: Sharding) -> range:
    n = next(size for size in (vertices, most, SHIPPED_VERTICES) if size is not None)
    if isinstance(n, bool) or not isinstance(n, numbers.Integral) or not 1 <= int(n) <= MAX_VERTICES[engine]:
        raise InputError(f"--engine {engine} takes 1 to {MAX_VERTICES[engine]} vertices, not {quoted(n)}")
    sizes = range(1 if vertices is None else int(n), int(n) + 1)
    for name in (*query.classes, *query.not_classes) if engine == "synthesize" else ():
        if name not in CLASSES:
            raise InputError(f"--engine synthesize cannot take the class {name}; --engine enumerate can")
    if query.all and sizes[-1] > MAX_VERTICES_OF_ALL and query.p < 3 and not (query.classes or query.where):
        raise InputError(
            f"past {MAX_VERTICES_OF_ALL} vertices, --all would make millions of fixtures; narrow it with "
            "--class or --where, or let `peakless census` list the graphs"
        )
    if engine == "enumerate" and sharding.scheduler is None and sharding.state is None:
        listing.require_geng(sizes[-1])
    return sizes


def _given(graph: object, largest_component: bool) -> Iterator[Graph]:
    if isinstance(graph, str | os.PathLike):
        graph = read_graphs(graph)
    graphs = map(without_lengths, graph if isinstance(graph, list | tuple | Iterator) else [graph])
    return map(largest, graphs) if largest_component else graphs


def _written_out(given: Iterator[Graph], query: Query, path: Path) -> Iterator[Graph]:
    first = list(islice(given, 2))
    if len(first) != 1:
        raise InputError("--smtlib writes one query: give one graph, or use --engine synthesize")
    write_graph(first[0], query, path)
    return iter(first)


def _collected(
    finds: Finds, query: Query, findings: Findings, save: Place | None
) -> tuple[list[Counterexample], str | None]:
    """The counterexamples, each saved as it comes; and if time ran out, what is known of the cause."""
    found: list[Counterexample] = []
    try:
        for find in finds:
            if len(found) == MAX_FINDS:
                kept = "" if save is None else f", and the first are saved in {save}"
                raise InputError(
                    f"more than {len(found):,} graphs violate{kept}; narrow the search with --class, "
                    "or let `peakless census` list the graphs"
                )
            findings.finds.append(find)
            found.append(_presented(find, save))
            if not query.all:
                break
    except TimeoutError as error:
        return found, str(error)
    finally:
        finds.close()
    return found, None


def _presented(find: Find, save: Place | None) -> Counterexample:
    fixture = find.fixture
    weights = tuple(map(int, fixture.weights or ()))
    try:
        path = None if save is None else str(counterexamples.save(fixture, save))
    except InputError as error:
        raise InputError(f"{error}; the find was {fixture.graph6} with weights {list(weights)}") from None
    r = reference.radius_function(reference.Metric(fixture.graph.adjacency()), dict(enumerate(weights)))
    labels: Sequence[Hashable] = find.labels or range(len(weights))
    witness = {
        key: [labels[v] for v in value] if isinstance(value, list) else labels[value]
        for key, value in fixture.witness.items()
    }
    radii = tuple(map(int, r.values()))
    return Counterexample(
        fixture.graph6, weights, radii, witness, tuple(labels), find.least, find.position, path, fixture
    )


def _note_if_empty(query: Query, all_filtered: bool) -> None:
    excluded = any(
        superclasses(name).intersection(query.not_classes) for name in query.classes if name in CLASSES
    )
    if all_filtered or excluded:
        test = "filter and the condition" if query.where else "class filter"
        note(f"no graph passes the {test}, so `none` says nothing about profiles")


def _scope(query: Query, sizes: range | None) -> str:
    graphs = "the given graphs"
    if sizes is not None:
        graphs = f"all connected graphs {'on' if len(sizes) == 1 else 'to'} {sizes[-1]} vertices"
    return f"{query.filter().narrowing(graphs)}, all {'0-1' if query.zero_one else 'real'} profiles"
