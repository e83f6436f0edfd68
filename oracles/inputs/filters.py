"""The one way to name a class of graphs: `--class`, `--not-class` and `--where`.

A *class* here is one of `CLASSES`, or `connected`, or the graphs of index at most P: `unimodal-P` and
`peakless-P`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peakless import fast, reference
from peakless.classes import CLASSES, superclasses
from peakless.errors import InputError, quoted
from peakless.fast import Sieved
from peakless.fast.base.effort import Effort, TooCostly
from peakless.fast.classes.recognition import obstacle
from peakless.fast.invariants.small_graphs import SmallGraphs
from peakless.graph import Graph
from peakless.oracles.inputs.condition import Condition, Where
from peakless.oracles.invariants import INVARIANTS

Names = Iterable[str] | str

_BY_INDEX = re.compile(r"(unimodal|peakless)-([1-9][0-9]{0,8})")

_PATIENT_TO = 12  # Vertices.
_HURRIED_STEPS = 10**9


def is_class(name: object) -> bool:
    """Whether `--class` takes this name."""
    return isinstance(name, str) and (name in ("connected", *CLASSES) or bool(_BY_INDEX.fullmatch(name)))


def members(sieved: Sieved, name: str) -> NDArray[np.bool_]:
    """Which graphs of a batch are in a class."""
    if bound := _BY_INDEX.fullmatch(name):
        index = sieved.unimodal_index if bound[1] == "unimodal" else sieved.peakless_index
        return index <= min(int(bound[2]), np.iinfo(index.dtype).max)
    return np.ones(len(sieved.faults), dtype=np.bool_) if name == "connected" else sieved.member(name)


def is_member(graph: Graph, name: str, effort: Effort | None = None) -> bool:
    """Whether a connected graph of any size is in a class, by `fast`."""
    if bound := _BY_INDEX.fullmatch(name):
        return INVARIANTS[f"{bound[1]}_index"].result(graph, effort or Effort()) <= int(bound[2])
    if name == "connected":
        return True
    return obstacle(graph, name, effort) is None if effort else fast.recognize(graph, name).member


def is_member_by_definition(g: reference.Metric, name: str) -> bool:
    """The same by `reference`, which takes exponential time for some classes."""
    if bound := _BY_INDEX.fullmatch(name):
        return INVARIANTS[f"{bound[1]}_index"].definition(g) <= int(bound[2])
    return name == "connected" or reference.is_member(g, name)


def class_names(given: Names) -> tuple[str, ...]:
    """One name or several, sorted. An unknown one is refused."""
    names = [*given] if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for name in names:
        if not is_class(name):
            raise InputError(
                f"unknown class {quoted(name)}; choose from {', '.join(CLASSES)}, "
                "or bound an index, as in unimodal-2 and peakless-3"
            )
    return tuple(sorted(set(names)))


@dataclass(frozen=True)
class Filter:
    """The graphs that are in all of `classes` and in none of `not_classes`, and that meet `where`."""

    classes: tuple[str, ...] = ()
    not_classes: tuple[str, ...] = ()
    where: Condition | None = None
    _last: dict[Graph, bool | None] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        class_names((*self.classes, *self.not_classes))

    @classmethod
    def of(cls, classes: Names | None, not_classes: Names = (), where: Where | None = None) -> "Filter":
        """What the three options say."""
        names = class_names(() if classes is None else classes), class_names(not_classes)
        return cls(*names, None if where is None else Condition(where))

    def __bool__(self) -> bool:
        return bool(self.classes or self.not_classes or self.where)

    def split(self) -> tuple[str | None, "Filter"]:
        """A narrowest class, whose members can be generated; and what they must pass besides."""
        named = [name for name in self.classes if name in CLASSES]
        within = max(named, key=lambda name: len(superclasses(name)), default=None)
        implied = {"connected", *(superclasses(within) if within else ())}
        return within, replace(self, classes=tuple(name for name in self.classes if name not in implied))

    def memberships(self) -> list[tuple[str, bool]]:
        """Each class that is named, and whether a graph must be in it."""
        return [(name, True) for name in self.classes] + [(name, False) for name in self.not_classes]

    def __str__(self) -> str:
        kinds = [name if wanted else f"not {name}" for name, wanted in self.memberships()]
        return " and ".join([*kinds, self.where.name] if self.where else kinds)

    def narrowing(self, graphs: str) -> str:
        """A phrase for some graphs, narrowed: "... that are chordal and not tree"."""
        kinds = str(replace(self, where=None))
        limits = [f"are {kinds}"] if kinds else []
        limits += [f"meet the condition {self.where.name}"] if self.where else []
        return f"{graphs} that {' and '.join(limits)}" if limits else graphs

    def identity(self) -> dict[str, Any]:
        """What ties a state folder to this filter."""
        condition = {"where": self.where.fingerprint} if self.where else {}
        return {"classes": sorted(self.classes), "not_classes": sorted(self.not_classes), **condition}

    def keeps(self, sieved: Sieved) -> NDArray[np.bool_]:
        """Which graphs of a batch are in the right classes. The condition is not asked."""
        kept = members(sieved, "connected")
        for name, wanted in self.memberships():
            kept &= members(sieved, name) == wanted
        return kept

    def matches(self, graphs: SmallGraphs) -> NDArray[np.bool_]:
        """Which graphs of a batch pass. The condition sees only those in the right classes."""
        kept = self.keeps(graphs.sieved)
        if self.where:
            kept[np.flatnonzero(kept)] = list(self.where.each(graphs.chosen(kept).codes()))
        return kept

    def exclusion(self, graph: Graph) -> str | None:
        """Why a connected graph of any size does not pass, if it does not."""
        for name, wanted in self.memberships():
            if is_member(graph, name) != wanted:
                return f"it is {'not ' * wanted}in the class {name}"
        return "it fails the condition" if self.where and not self.where(graph) else None

    def passes(self, graph: Graph, timed: bool) -> bool | None:
        """The same in a run, where a graph often comes again. None: it is large, and too slow to decide."""
        if graph not in self._last:
            self._last.clear()
            self._last[graph] = (
                not self.exclusion(graph) if graph.n <= _PATIENT_TO else self._hurried(graph, timed)
            )
        return self._last[graph]

    def _hurried(self, graph: Graph, timed: bool) -> bool | None:
        effort = Effort(steps=_HURRIED_STEPS)
        try:
            if any(is_member(graph, name, effort) != wanted for name, wanted in self.memberships()):
                return False
        except TooCostly:
            return None
        return self.where is None or self.where.hurried(graph, timed)

    def exclusion_by_definition(self, g: reference.Metric) -> str | None:
        """The same by `reference`, for the classes alone."""
        for name, wanted in self.memberships():
            if is_member_by_definition(g, name) != wanted:
                return f"it is {'not ' * wanted}in the class {name}"
        return None
