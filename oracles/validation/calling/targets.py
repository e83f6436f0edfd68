"""The code under test, seen from the run: started, asked one case at a time, and stopped."""

import contextlib
import functools
import json
import os
import pickle
import re
import shlex
import shutil
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from peakless.errors import InputError, quoted
from peakless.oracles.running import keeper, processes
from peakless.oracles.running.loading import LOAD_SECONDS
from peakless.oracles.running.processes import Worker, ending, receive
from peakless.oracles.validation.calling.programs import Message
from peakless.oracles.validation.calling.worker import serve

_REPLY_BYTES = 2**27
_SHELL_SYNTAX = re.compile(r"[|&;<>$`*?~(\n]|^\s*\w+=")


@dataclass(frozen=True)
class Target:
    """What to run. `function` is set if the worker is a fork of this process, and so already has it."""

    name: str
    setup: Message
    function: Any = None

    @classmethod
    def of_function(cls, target: object, parameters: Sequence[str], fresh: bool) -> "Target":
        setup = {"parameters": parameters, "path": list(sys.path)}
        if isinstance(target, str):
            if not re.fullmatch(r".+:[\w.]+", target, re.DOTALL):
                raise InputError(
                    f"a target is MODULE:FUNC or FILE.py:FUNC, not {quoted(target)}; use --exec for a program"
                )
            return cls(target, {**setup, "spec": target})
        if not callable(target):
            raise InputError(f"a target is a function, MODULE:FUNC or FILE.py:FUNC, not {quoted(target)}")
        name = str(getattr(target, "__name__", type(target).__name__))
        if not fresh and processes.FORKS:
            return cls(name, setup, target)
        import cloudpickle

        try:
            return cls(name, {**setup, "pickled": cloudpickle.dumps(target)})
        except Exception as error:
            raise InputError(f"{name} cannot be sent to a fresh interpreter: {error}") from None

    @classmethod
    def of_program(
        cls, command: str | os.PathLike[str] | Sequence[str | os.PathLike[str]], persistent: bool
    ) -> "Target":
        try:
            if isinstance(command, str):
                name, words = command, shlex.split(command)
                if _SHELL_SYNTAX.search(command):
                    words = ["/bin/sh", "-c", command]
            else:
                listed = [command] if isinstance(command, os.PathLike) else command
                words = [os.fspath(word) for word in listed]
                if isinstance(command, os.PathLike):
                    words = [os.path.abspath(words[0])]
                name = shlex.join(words)
        except (ValueError, TypeError) as error:
            raise InputError(f"cannot read the command {quoted(command)}: {error}") from None
        if not words or "\0" in name:
            raise InputError(f"the command {quoted(name)} names no program")
        if not shutil.which(words[0]):
            hint = f"; did you mean ./{words[0]}?" if shutil.which(f"./{words[0]}") else ""
            problem = (
                "it is not executable" if os.sep in words[0] and os.path.exists(words[0]) else "not found"
            )
            raise InputError(f"cannot run {words[0]}: {problem}{hint}")
        return cls(name, {"command": words, "persistent": persistent})

    @property
    def is_program(self) -> bool:
        return "command" in self.setup

    @property
    def persistent(self) -> bool:
        return bool(self.setup.get("persistent"))

    @property
    def arguments(self) -> list[str]:
        """How the command line names this target; nothing for a function object."""
        if self.is_program:
            return ["--exec", self.name, *["--persistent"] * self.persistent]
        return [self.name] * ("spec" in self.setup)


class Process:
    """One life of a target. After a time-out, a crash or stray output it is no longer `alive`."""

    def __init__(self, target: Target) -> None:
        if not keeper.AVAILABLE:
            raise InputError("validate needs Linux or macOS; on Windows, use WSL")
        if forked := target.function is not None:
            import networkx  # noqa: F401  Loaded once here, not in each fork.
        serving = functools.partial(serve, function=target.function) if forked else serve
        self.calls, self._worker = -1, Worker(serving, forked, capture=True, longest=_REPLY_BYTES)
        try:
            reply = self.ask(target.setup, LOAD_SECONDS)
            if "timeout" in reply:
                raise InputError(f"cannot load {target.name}: importing it takes over {LOAD_SECONDS} s")
            if problem := reply.get("refused") or reply.get("crash"):
                printed_too = f"\n{reply['printed']}" if "crash" in reply else ""
                raise InputError(f"cannot load {target.name}: {problem}{printed_too}".rstrip())
        except BaseException:
            self.stop()
            raise

    @property
    def alive(self) -> bool:
        return self._worker.alive

    def ask(self, request: Message, seconds: float) -> Message:
        """The reply to one request, with the end of what the target "printed". It took `seconds`."""
        self.calls, self._worker.printed = self.calls + 1, b""
        self._worker.send(pickle.dumps({**request, "number": self.calls}))
        heard = receive([self._worker], (began := time.monotonic()) + seconds)
        self.seconds = time.monotonic() - began
        reply = self._understood(heard[1]) if heard else {"timeout": True}
        if reply.keys() & {"crash", "timeout", "flood", "surplus"}:
            self.stop()
        return {**reply, "printed": self._worker.printed.decode(errors="replace").strip()}

    def _understood(self, line: bytes | None) -> Message:
        if line is None and self._worker.status is None:
            raise InputError(
                "the process that watches the code under test was killed, so there is no verdict"
            )
        if line is None:
            return {"crash": ending(self._worker.status)}
        with contextlib.suppress(ValueError, RecursionError):
            if isinstance(reply := json.loads(line), dict) and reply.pop("number", None) == self.calls:
                return reply
        return {"crash": "it wrote to a file descriptor that is not its own"}

    def stop(self) -> None:
        """Return once the target and all that it started are gone."""
        self._worker.stop()
