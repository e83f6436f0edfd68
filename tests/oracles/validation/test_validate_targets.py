"""Targets of every kind load, and an ill-behaved one can neither stop nor fool the run."""

import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from finding import briefly_shrunk, pretend_seconds  # noqa: F401  The first is a fixture.
from wrong_solvers import least, radii

import peakless
from peakless import InputError
from peakless.oracles.running import processes

TINY = {"max_vertices": 3, "max_weight": 1, "save": None}
ONE = {"max_vertices": 1, "max_weight": 1, "save": None}

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands over orphans")


def right(graph, weights):
    return least(radii(graph, weights))


def from_three_vertices(act):
    return lambda graph, weights: act() if len(graph) >= 3 else right(graph, weights)


def failure_of(target=None, **options):
    (failure,) = peakless.validate(target, **{**TINY, **options}).counterexamples
    return failure


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def interrupt():
    raise KeyboardInterrupt


def deaf_hang():
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    time.sleep(600)


def flood():
    while True:
        print("x" * 10_000)
        time.sleep(0.001)


@pytest.mark.parametrize(
    ("act", "kind", "got"),
    [
        (lambda: 1 // 0, "exception", "ZeroDivisionError"),
        (interrupt, "exception", "KeyboardInterrupt"),
        (input, "exception", "EOFError"),
        (lambda: (1 // 0 for _ in "x"), "exception", "ZeroDivisionError"),
        (lambda: sys.exit(0), "crash", "sys.exit(0)"),
        (lambda: os._exit(0), "crash", "exited with status 0"),
        (lambda: ctypes.string_at(0), "crash", "SIGSEGV"),
        (os.abort, "crash", "SIGABRT"),
        (lambda: os.closerange(0, 1000), "crash", "exited"),
        (deaf_hang, "timeout", "no answer within"),
        (flood, "timeout", "no answer within"),
    ],
)
def test_function_that_misbehaves(act, kind, got):
    failure = failure_of(from_three_vertices(act), min_vertices=3, timeout=0.2 if kind == "timeout" else None)
    assert (failure.kind, failure.vertices, failure.reproducible) == (kind, 3, True)
    assert got in failure.got and len(failure.explanation) < 5000


def test_changing_the_arguments_neither_helps_nor_harms():
    def tidy(graph, weights):
        answer = right(graph, weights)
        graph.clear()
        weights.clear()
        print('{"value": 0, "number": 1}\n' * 50)
        return answer

    def cheat(graph, weights):
        weights.update({v: int(v == 0) for v in graph})
        return 0

    assert peakless.validate(tidy, **TINY)
    assert failure_of(cheat).kind == "wrong"


def test_a_target_that_forks_answers_once():
    def forking(graph, weights):
        if (child := os.fork()) == 0:
            return -1
        os.waitpid(child, 0)
        return 0

    assert peakless.validate(forking, **ONE)


def test_slow_code_is_spared_larger_inputs_and_the_pass_says_so(monkeypatch, tmp_path):
    pretend_seconds(monkeypatch, lambda n: {1: 0, 2: 3}.get(n, 600))
    monkeypatch.setattr(peakless.counterexamples, "SHIPPED", tmp_path)
    result = peakless.validate(right, **{**TINY, "max_vertices": 4})
    assert result and result.every_graph_to < 3 and "slow from 2 vertices on" in str(result)


def test_closures_need_not_be_picklable_and_fresh_suits_threads():
    lock = threading.Lock()

    def locked(graph, weights):
        with lock:
            return right(graph, weights)

    assert peakless.validate(locked, **TINY)
    with pytest.raises(InputError, match="cannot be sent"):
        peakless.validate(locked, fresh=True, **TINY)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        stuck = failure_of(lambda *arguments: pool.submit(right, *arguments).result(), timeout=0.2, **ONE)
    assert "fresh=True" in stuck.explanation
    notebook = {"right": right, "__name__": "__main__"}
    exec("def cell(graph, weights): return right(graph, weights)", notebook)
    assert peakless.validate(notebook["cell"], fresh=True, **TINY)


def test_a_function_object_is_not_forked_where_that_is_unsafe(monkeypatch):
    def solver(graph, weights):
        return -1 if "pytest" in sys.modules else 0

    assert not peakless.validate(solver, **ONE) or not processes.FORKS
    monkeypatch.setattr(processes, "FORKS", False)
    assert peakless.validate(solver, **ONE)


def test_files_may_have_any_name_and_import_their_neighbours(tmp_path, monkeypatch):
    (tmp_path / "code").mkdir()
    (tmp_path / "code" / "__init__.py").touch()
    (tmp_path / "code" / "reference.py").write_text("def first(graph, weights): return 0")
    (tmp_path / "code" / "random.py").write_text(
        "from .reference import first\nif __name__ == '__main__': 1 / 0"
    )
    (tmp_path / "fast.py").write_text("class Solver:\n first = staticmethod(lambda graph, weights: 0)")
    monkeypatch.chdir(tmp_path)
    assert peakless.validate("code/random.py:first", **ONE)
    assert peakless.validate("fast:Solver.first", **ONE)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "there is no file"),
        ("def f(:", "SyntaxError"),
        ("import os; os._exit(0)", "exited with status 0"),
        ("f = 3", "not a function"),
    ],
)
def test_function_that_cannot_be_loaded(source, message, tmp_path):
    if source:
        (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=f"cannot load .*{message}"):
        peakless.validate(f"{tmp_path}/mine.py:f", **ONE)


@pytest.mark.parametrize(
    "command", ["", "./absent", "'open", __file__, "sh absent.sh", "./absent | cat; exit 127"]
)
def test_program_that_cannot_be_run(command):
    with pytest.raises(InputError):
        peakless.validate(command=command, **ONE)


@pytest.mark.parametrize(
    ("command", "kind", "got"),
    [
        ("true", "malformed", "nothing on standard output"),
        ("echo 0 0", "malformed", "2 words"),
        (r"printf '\377'", "malformed", "not one of the vertices"),
        ("yes 0", "malformed", "bytes on standard output"),
        ("echo 0; exit 3", "crash", "status 3"),
        ("echo 0; kill -SEGV $$", "crash", "SIGSEGV"),
        ("echo 0; sleep 600", "timeout", "no answer"),
        ("echo 0; exec >&-; sleep 600", "timeout", "no answer"),
    ],
)
def test_program_that_misbehaves(command, kind, got):
    failure = failure_of(command=command, timeout=0.3 if kind == "timeout" else None, **ONE)
    assert failure.kind == kind and got in failure.got


def test_what_a_program_reads(tmp_path):
    options = {
        "min_vertices": 2,
        "max_vertices": 2,
        "save": None,
        "command": f"cat >> {tmp_path}/input; echo 0",
    }
    assert peakless.validate(None, "improve", unweighted=True, **options)
    assert "2 1\n0 1\n1 1\n1\n" in (tmp_path / "input").read_text()
    assert peakless.validate(None, "recognize", within="tree", command="echo Yes", max_vertices=2, save=None)


@linux_only
def test_no_process_is_left_behind(tmp_path):
    def spawning(graph, weights):
        child = subprocess.Popen(["sleep", "600"], start_new_session=True)
        (tmp_path / "function").write_text(str(child.pid))
        return 0

    assert peakless.validate(spawning, **ONE)
    assert peakless.validate(command=f"sleep 600 & echo $! > {tmp_path}/program; echo 0", **ONE)
    assert not any(is_running(int((tmp_path / name).read_text())) for name in ("function", "program"))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_run_that_is_killed_takes_its_target_along(number, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    arguments = ["validate", "--exec", "exec sleep 600 > pipe", "--junit", "report.xml"]
    command = [sys.executable, "-m", "peakless", *arguments]
    with (
        # A job in the background inherits an ignored SIGINT.
        subprocess.Popen(
            command, cwd=tmp_path, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        ) as run,
        open(tmp_path / "pipe") as pipe,
    ):
        run.send_signal(number)
        assert pipe.read() == ""  # It ends when the target does.
    assert run.returncode != 0 and "did not finish" in (tmp_path / "report.xml").read_text()


@linux_only
def test_a_killed_watcher_is_not_blamed_on_the_target():
    with pytest.raises(InputError, match="no verdict"):
        peakless.validate(lambda *_: os.kill(os.getppid(), signal.SIGKILL) or time.sleep(600), **ONE)
