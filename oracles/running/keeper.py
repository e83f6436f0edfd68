"""The process that stands between a run and its worker, and the one module with calls that need POSIX.

The keeper forks the worker and waits. When the worker ends, the run asks for it, or the run itself dies, the
keeper kills everything that the worker started. On Linux that includes processes that left their group.
If the keeper itself is killed, Linux ends the worker, and the run ends what is left of the keeper's session.
"""

import contextlib
import gc
import os
import pkgutil
import select
import signal
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NoReturn

AVAILABLE = hasattr(os, "fork")

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_PARENT, _SESSION = 1, 3  # Fields of /proc/PID/stat, after the name.
_POLL_MS = 10


def start(
    serve: Callable[[int], None], forked: bool, channel: int, control: int, output: int, *shared: int
) -> Callable[[], object]:
    """Begin `serve(channel)` under a keeper, out of the reach of Ctrl-C. The result waits for the keeper."""
    run = os.getpid()
    if not forked:
        arguments = map(str, (f"{serve.__module__}:{serve.__name__}", channel, control, run))
        keeper = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            pass_fds=(channel, control, *shared),
            start_new_session=True,
        )
        return lambda: _sweep(keeper.pid, keeper.wait())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # About threads, which a fork does not keep.
        if (pid := os.fork()) == 0:
            try:
                gc.freeze()  # Or a collection would copy every page of the run.
                os.setsid()
                for stream, target in enumerate((os.open(os.devnull, os.O_RDONLY), output, output)):
                    os.dup2(target, stream)
                _keep(lambda: serve(channel), control, run)
            finally:
                os._exit(1)

    def wait() -> None:
        with contextlib.suppress(ChildProcessError):
            _sweep(pid, os.waitpid(pid, 0)[1])

    return wait


def _sweep(keeper: int, status: int) -> None:
    """A keeper that ended badly has not cleared up."""
    for pid in _processes(_SESSION, keeper) if status else ():
        _killed(pid)


def end_children() -> None:
    """In a worker: tell all that it has started to end."""
    before = signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.killpg(os.getpid(), signal.SIGTERM)
    signal.signal(signal.SIGTERM, before)


class Overdue(BaseException):
    """An `alarm` went off. Code that catches `Exception` lets it pass."""


@contextlib.contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Raise `Overdue` in Python code that runs longer. Only the main thread of a POSIX process can."""
    if not AVAILABLE or seconds > 1e6 or threading.current_thread() is not threading.main_thread():
        yield
        return
    armed, rang = True, False

    def ring(*_: object) -> None:
        nonlocal rang
        if rang := armed:
            raise Overdue

    before = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, max(seconds, 1))  # The first may be swallowed.
        yield
        if rang:  # Code that went on after it has not given its own answer.
            raise Overdue
    finally:
        armed = False
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _keep(work: Callable[[], object], control: int, run: int) -> NoReturn:
    """Run `work` in a child. The end of `control`, or of the process `run`, stops it.

    The child's exit code, negative for a signal, is written to `control` once nothing is left running.
    """
    import resource

    try:
        for number in (signal.SIGCHLD, signal.SIGINT, signal.SIGTERM, signal.SIGALRM):
            signal.signal(number, signal.SIG_DFL)
        signal.set_wakeup_fd(-1)
        resource.setrlimit(resource.RLIMIT_CORE, (0, resource.getrlimit(resource.RLIMIT_CORE)[1]))
        _prctl(_PR_SET_CHILD_SUBREAPER, 1)
        keeper = os.getpid()
        if (worker := os.fork()) == 0:
            _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
            if os.getppid() != keeper:
                os._exit(1)
            os.close(control)
            os.setpgid(0, 0)
            _prefer_when_memory_runs_out()
            work()
        else:
            with contextlib.suppress(OSError):  # Whichever of the two runs first makes the group.
                os.setpgid(worker, worker)
            try:
                status = _wait(worker, control, run)
            finally:
                _kill_descendants(worker)
            os.write(control, b"%d" % status)
    except (BrokenPipeError, ConnectionError):
        pass
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)


def _prctl(option: int, value: int) -> None:
    import ctypes

    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(option, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _prefer_when_memory_runs_out() -> None:
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def _wait(worker: int, control: int, run: int) -> int:
    asked = select.poll()
    asked.register(control, select.POLLIN)
    while not asked.poll(_POLL_MS) and os.getppid() == run:
        while (ended := os.waitpid(-1, os.WNOHANG))[0]:
            if ended[0] == worker:
                return os.waitstatus_to_exitcode(ended[1])
    os.kill(worker, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])


def _kill_descendants(group: int) -> None:
    with contextlib.suppress(OSError):
        os.killpg(group, signal.SIGKILL)
    with contextlib.suppress(ChildProcessError):
        while True:
            if not os.waitpid(-1, os.WNOHANG)[0]:
                if not [child for child in _processes(_PARENT, os.getpid()) if _killed(child)]:
                    return
                os.waitpid(-1, 0)  # The orphans of this one become children in turn.


def _killed(pid: int) -> bool:
    try:
        os.kill(pid, signal.SIGKILL)
    except OSError:
        return False
    return True


def _processes(field: int, value: int) -> list[int]:
    found = []
    for entry in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError, IndexError, ValueError):
            if int((entry / "stat").read_bytes().rpartition(b")")[2].split()[field]) == value:
                found.append(int(entry.name))
    return found


if __name__ == "__main__":
    _channel, _control, _run = map(int, sys.argv[2:])
    _keep(lambda: pkgutil.resolve_name(sys.argv[1])(_channel), _control, _run)
