"""The fixtures that a run begins with, and the one that it may end with."""

import functools
import os
from pathlib import Path

from peakless import counterexamples
from peakless.counterexamples import Fixture
from peakless.errors import InputError

Folder = str | os.PathLike[str] | None


def shipped() -> dict[Path, Fixture]:
    """Those that come with the package, by their paths, the smallest graph first."""
    return _loaded(counterexamples.SHIPPED)


@functools.cache
def _loaded(folder: Path) -> dict[Path, Fixture]:
    pairs = ((path, counterexamples.load(path)) for path in counterexamples.fixture_paths(folder))
    return dict(sorted(pairs, key=lambda pair: pair[1].graph.n))


def saved(fixture: Fixture, folder: Folder) -> tuple[str | None, str]:
    """The path of a find that is now in the folder; or None, and why it could not be written."""
    try:
        return None if folder is None else str(counterexamples.save(fixture, folder)), ""
    except InputError as error:
        return None, str(error)
