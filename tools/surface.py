"""The public surface of the installed package, as JSON, for tests/released/COMMIT/surface.json.

Run it on a release, to freeze what that release promises. `lost` says what a later one no longer keeps.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import sys
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import typer

import peakless
from peakless import cli
from peakless.formats import FORMATS
from peakless.oracles.claims import all_claims

MODULES = [
    "peakless",
    *(f"peakless.api.{command}" for command in cli.COMMANDS),
    *(f"peakless.{name}" for name in ("reference", "fast", "generators", "formats", "counterexamples")),
    *(f"peakless.{name}" for name in ("classes", "cli", "drawing", "errors", "exact", "graph", "weights")),
    "peakless.lengths",
    *(f"peakless.oracles.{name}" for name in ("strategies", "solver", "claims", "validation")),
    *(f"peakless.oracles.{name}" for name in ("catalogue", "refutations", "shrink")),
]
RUNS = [
    "verify --check distances --workers 1",
    "search --max-vertices 6 --workers 1",
    "search --max-vertices 6 --workers 1 --property peakless",
    "replay counterexamples",
    "validate wrong.py:first --max-vertices 4",
    "claims grid-example-printed",
    "center hexagon.txt --all",
    "center path.txt --method sample-descent --assume chordal --trace",
    "classify hexagon.txt",
    "census 5 --list --class tree",
    "generate square-grid 2 3 --output grid.txt",
    "claims --bound radius<=1 --max-vertices 4 --all",
    "center hexagon.txt --diameter",
    "census 5 --by radius,diameter",
    "corpus --output corpus --cases 3 --max-vertices 4",
    "draw hexagon.txt --output hexagon.svg",
]
FILES = {
    "hexagon.txt": "a b\nb c\nc d\nd e\ne f\nf a\n",
    "path.txt": "a b\nb c\nc d\nd e\n",
    "wrong.py": "def first(graph, weights):\n    return 0\n",
}


def surface() -> dict[str, Any]:
    """The signature of each public name, and every word that a program may rely on."""
    words = {*_flags(), *_json_keys(), *(f"claim {name}" for name in all_claims())}
    words |= {f"check {name}" for name in import_module("peakless.api.verify").all_checks()}
    for kind, names in {"class": peakless.CLASSES, "method": peakless.METHODS, "format": FORMATS}.items():
        words |= {f"{kind} {name}" for name in names}
    return {"python": dict(_names()), "words": sorted(words)}


def lost(released: dict[str, Any], now: dict[str, Any]) -> Iterator[str]:
    """What a program written against `released` can no longer use."""
    yield from sorted(set(released["words"]) - set(now["words"]))
    for name, before in released["python"].items():
        if name not in now["python"]:
            yield name
        elif before is not None and not _takes_the_same_calls(before, now["python"][name]):
            yield f"{name}({before}), which is now {name}({now['python'][name]})"


def _takes_the_same_calls(before: str, after: str | None) -> bool:
    if after is None:
        return False
    (old, old_named), (new, new_named) = ([p.split() for p in s.split("|")] for s in (before, after))
    in_place = all(b in (a, f"{a}=") for a, b in zip(old, new, strict=False)) and len(old) <= len(new)
    by_name = all({a, f"{a}="} & {*new, *new_named} for a in old_named)
    return in_place and by_name and all(b[-1] in "=*" or b in old + old_named for b in new + new_named)


def _names() -> Iterator[tuple[str, str | None]]:
    for module in map(import_module, MODULES):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path, _signature(thing)
            if inspect.isclass(thing) and thing.__module__.startswith("peakless"):
                fields = (
                    [f.name for f in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
                )
                for member in sorted({*dir(thing), *fields} - {*dir(tuple), *dir(Exception)} | {*fields}):
                    if not member.startswith("_"):
                        yield f"{path}.{member}", _signature(getattr(thing, member, None))


def _signature(thing: Any) -> str | None:
    """The positional parameters, a bar, and the keyword ones; `=` marks a default. None if it has none."""
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    sides: tuple[list[str], list[str]] = [], []
    for p in parameters:
        many = p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        sides[p.kind >= p.KEYWORD_ONLY].append("*" if many else p.name + "=" * (p.default is not p.empty))
    return " | ".join(map(" ".join, sides)).strip()


def _flags() -> Iterator[str]:
    root: Any = typer.main.get_command(cli._build([]))
    for name, command in {"peakless": root, **root.commands}.items():
        for option in command.params:
            yield from (
                f"flag {name} {flag}" for flag in option.opts + option.secondary_opts if flag[0] == "-"
            )


def _json_keys() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in FILES.items():
            Path(name).write_text(text)
        for run in RUNS:
            with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
                cli.main([*run.split(), "--json"])
            yield from _keys(json.loads(printed.getvalue()), f"key {run.split()[0]} ")


def _keys(document: object, path: str) -> Iterator[str]:
    if isinstance(document, list):
        for item in document:
            yield from _keys(item, path)
    elif isinstance(document, dict):
        for key, value in document.items():
            yield f"{path}.{key}"
            if len(key) > 1:  # A single letter is a vertex's label.
                yield from _keys(value, f"{path}.{key}")


if __name__ == "__main__":
    json.dump(surface(), sys.stdout, indent=0)
