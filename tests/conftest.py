import compileall
import os
import subprocess
import sys
from pathlib import Path

import pytest
from fake_geng import FakeGeng

from peakless.memory import collect_seldom

ROOT = Path(__file__).parent.parent
DEEP = os.environ.get("PEAKLESS_BUDGET") == "deep"


def pytest_sessionstart(session):
    """Under PYTHONDONTWRITEBYTECODE, each child process would compile the source anew."""
    collect_seldom()
    if not hasattr(session.config, "workerinput"):
        for folder in ("src", "fast", "reference", "oracles"):
            compileall.compile_dir(ROOT / folder, quiet=2)


@pytest.fixture
def peakless_cli(tmp_path):
    """Run the command line in a scratch folder. No run may end in a traceback."""

    def run(*arguments, stdin=None, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "peakless", *map(str, arguments)],
            cwd=tmp_path,
            input=stdin or "",
            env={**os.environ, **(env or {})},
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture
def geng(tmp_path, monkeypatch):
    fake = FakeGeng(tmp_path)
    monkeypatch.setenv("PEAKLESS_GENG", str(fake.path))
    yield fake
    fake.reset()
