"""Rules that hold across the package, and the manners that all commands share."""

import ast
import contextlib
import pkgutil
import re
import signal
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path

import psutil
import pytest
from conftest import ROOT

import peakless
from peakless import fast, generators, reference
from peakless.cli import COMMANDS, main
from peakless.fast.base.jit import Kernel
from peakless.oracles.solver.clauses.classes import member
from peakless.oracles.solver.clauses.cnf import Cnf
from peakless.oracles.solver.clauses.unknown_graph import UnknownGraph

PEAKLESS = [sys.executable, "-m", "peakless"]


def test_reference_imports_only_the_standard_library():
    for path in Path(reference.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for name in (
                    [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
                ):
                    assert name.split(".")[0] in sys.stdlib_module_names or name.startswith(
                        "peakless.reference"
                    )


def test_a_kernel_calls_only_kernels_of_its_own_file():
    """Numba's cache watches one file, so a kernel from elsewhere could be stale after an edit."""
    modules = [import_module(found.name) for found in pkgutil.walk_packages(fast.__path__, "peakless.fast.")]
    kernels = {found for module in modules for found in vars(module).values() if isinstance(found, Kernel)}
    assert len(kernels) > 20
    for kernel in kernels:
        for called in map(kernel.python.__globals__.get, kernel.python.__code__.co_names):
            if isinstance(called, Kernel):
                assert called.__module__ in (kernel.__module__, "peakless.fast.base.jit"), kernel.__name__


def test_help_loads_nothing_heavy(peakless_cli):
    loaded = peakless_cli("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.split()
    assert "typer" in loaded
    assert not {"z3", "numba", "numpy", "networkx", "hypothesis"} & set(loaded)


def test_every_public_name_exists_and_every_command_has_a_function():
    assert all(hasattr(peakless, name) for name in peakless.__all__)
    assert all(callable(getattr(peakless, name)) for name in COMMANDS)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    text = capsys.readouterr().out
    assert f"peakless {command}" in text.partition("Example")[2]
    assert "--json" in text


def test_the_list_of_commands_cuts_no_summary_short(peakless_cli):
    assert "..." not in peakless_cli("--help").stdout.partition("Commands:")[2]


def test_only_the_keeper_makes_posix_calls():
    posix = re.compile(r"os\.(fork|setsid|setpgid|killpg|waitpid)\(|select\.poll|import resource|pass_fds")
    sources = [path for folder in ("src", "fast", "oracles") for path in (ROOT / folder).rglob("*.py")]
    assert [path.name for path in sources if posix.search(path.read_text())] == ["keeper.py"]


@pytest.mark.parametrize("name", sorted({*peakless.CLASSES, *reference.CLASSES}))
def test_a_class_has_all_its_parts(name):
    edge = peakless.Graph.from_graph6("A_")
    parts = {
        "name in src/peakless/classes.py": lambda: name in peakless.CLASSES,
        "definition": lambda: reference.is_member(reference.Metric(edge.adjacency()), name),
        "recogniser": lambda: fast.recognize(edge, name).member and fast.sieve(b"A_\n").member(name).all(),
        "clauses": lambda: member(UnknownGraph(Cnf(), 3), name) is not None,
        "generator": lambda: fast.recognize(generators.random_member(name, 20), name).member,
    }

    def works(part):
        with contextlib.suppress(Exception):
            return part()

    lacking = [what for what, part in parts.items() if not works(part)]
    assert not lacking, f"{name} lacks its {', '.join(lacking)}"


def test_a_closed_pipe_ends_quietly():
    command = [*PEAKLESS, "generate", "square-grid", "300", "300"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*PEAKLESS, "center", "-"], input=b"a b\n", stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, b"error: No space left on device\n")


def test_ctrl_c_ends_quietly(tmp_path):
    command = [*PEAKLESS, "verify", "--workers", "1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        command, cwd=tmp_path, **pipes, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        while not psutil.Process(process.pid).children():
            assert process.poll() is None  # It has yet to start its worker.
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, output, b"Traceback" in errors) == (130, b"", False)
