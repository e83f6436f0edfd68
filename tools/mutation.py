"""Mutation testing of `fast`: a seeded sample of cosmic-ray's mutants against the tests in tests/fast.

The tests first run once as they are, which shows the lines and kernels that each reaches. A mutant then runs
in a fork of this process, which holds the compiled code, and meets only the tests that reach it, the cheapest
first. Verdicts are kept in build/, so a run can be stopped and resumed. Mutants that cannot change an answer
are model-labelled, with the reason, in mutation_equivalent.json. The run fails if it kills under 95% of the
others.
"""

import argparse
import ast
import hashlib
import inspect
import json
import multiprocessing
import os
import pkgutil
import resource
import signal
import sys
import time
from collections import Counter
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from multiprocessing.connection import wait
from pathlib import Path
from unittest import mock

import coverage
import pytest
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from numba.core.event import Listener, install_listener, install_timer
from patching import kernels_holding, patched

from peakless import fast
from peakless.fast.base.jit import Kernel
from peakless.oracles.differential import runner

ROOT = Path(__file__).resolve().parent.parent
VERDICTS = ROOT / "build" / "mutation.json"
NO_ALGORITHM = (".jit", ".solution", ".tally")
PATIENCE = 10
"""A test is taken to hang after these processor seconds and thrice its usual time, not counting compiling."""
COMPILING = "numba:compiler_lock"
SURVIVED, KILLED = 98, 99


@dataclass(frozen=True)
class Mutant:
    module: object
    definition: str
    operator: object
    occurrence: int
    lines: range
    """From the start of its statement to the line that changes."""
    key: str
    """It does not depend on other lines, so a sample stays much the same when the code changes."""

    @cached_property
    def source(self):
        return mutate_code(inspect.getsource(self.module), self.operator, self.occurrence)

    @cached_property
    def name(self):
        changed = self.source.splitlines()[self.lines[-1] - 1].partition("  #")[0].strip()
        return f"{self.module.__name__.rpartition('.')[2]}.{self.definition}: {changed}"

    def places(self):
        """A test must reach one of these to notice."""
        kernels = {getattr(self.module, name) for name in kernels_holding(self.module, {self.definition})}
        return kernels or {(os.path.realpath(self.module.__file__), line) for line in self.lines}


def statements(source):
    """The statements inside functions, outer ones first, with their definitions; and the annotations."""
    inside, annotations = [], []
    for top in ast.parse(source).body:
        for node in ast.walk(top):
            if isinstance(node, ast.FunctionDef):
                found = (inner for part in node.body for inner in ast.walk(part))
                inside += [(top.name, *span(inner)) for inner in found if isinstance(inner, ast.stmt)]
            if hint := getattr(node, "annotation", None) or getattr(node, "returns", None):
                annotations.append(span(hint))
    return inside, annotations


def span(node):
    return (node.lineno, node.col_offset), (node.end_lineno, node.end_col_offset)


def all_mutants():
    kinds = [plugins.get_operator(name) for name in sorted(plugins.operator_names())]
    names = (
        found.name for found in pkgutil.walk_packages(fast.__path__, "peakless.fast.") if not found.ispkg
    )
    for module in (import_module(name) for name in sorted(names) if not name.endswith(NO_ALGORITHM)):
        source, repeats = inspect.getsource(module), Counter()
        nodes, (inside, annotations) = list(ast_nodes(get_ast(source))), statements(source)
        text = source.splitlines()
        for operator in (kind() for kind in kinds if not kind.arguments()):
            places = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, place in enumerate(places):
                around = [(top, start[0]) for top, start, end in inside if start <= place <= end]
                if around and not any(start <= place <= end for start, end in annotations):
                    top, first = max(around)
                    key = f"{module.__name__} {top} {text[place[0] - 1].strip()} {type(operator).__name__}"
                    repeats[key] += 1
                    lines = range(first, place[0] + 1)
                    yield Mutant(module, top, operator, occurrence, lines, f"{key} {repeats[key]}")


@dataclass(frozen=True, eq=False)
class Test:
    item: pytest.Item
    seconds: float
    reach: set
    """Kernels, and lines as (file, number)."""


def passes(item):
    item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
    return not item.session.testsfailed


def observed(items):
    """Run each test without a mutant."""
    tracer = coverage.Coverage(data_file=None, config_file=False, include=[f"{ROOT}/fast/*"])
    tracer.set_option("run:disable_warnings", ["no-data-collected"])
    call = Kernel.__call__
    for item in items:
        kernels, compiling, start = set(), [], time.process_time()

        def noting(kernel, *arguments, kernels=kernels):
            kernels.add(kernel)
            return call(kernel, *arguments)

        with (
            mock.patch.object(Kernel, "__call__", noting),
            install_timer(COMPILING, compiling.append),
            tracer.collect(),
        ):
            has_passed = passes(item)
        if not has_passed:
            pytest.exit(f"{item.nodeid} fails without a mutant", 2)
        seconds, data = max(0, time.process_time() - start - sum(compiling)), tracer.get_data()
        lines = {(file, line) for file in data.measured_files() for line in data.lines(file)}
        tracer.erase()
        yield Test(item, seconds, kernels | lines)


class TimerPause(Listener):
    def __init__(self):
        self.left = []

    def on_start(self, event):
        self.left.append(signal.setitimer(signal.ITIMER_PROF, 0)[0])

    def on_end(self, event):
        signal.setitimer(signal.ITIMER_PROF, self.left.pop())


def run_changed(sources, tests, running):
    """Run the tests up to the first that fails. A crash or a hang leaves its number in `running` too."""
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    resource.setrlimit(resource.RLIMIT_DATA, (4 * 2**30,) * 2)
    with (
        mock.patch.object(runner, "_shrunk", lambda check, case, announce: case),
        mock.patch.object(runner, "report", lambda *found: ("it is not worth a fixture", None)),
        install_listener(COMPILING, TimerPause()),
        patched(sources),
    ):
        for running.value, test in enumerate(tests):
            signal.setitimer(signal.ITIMER_PROF, PATIENCE + 3 * test.seconds)
            if not passes(test.item):
                os._exit(KILLED)
    os._exit(SURVIVED)


def forked(sources, tests):
    context = multiprocessing.get_context("fork")
    running = context.RawValue("i", -1)
    process = context.Process(target=run_changed, args=(sources, tests, running))
    process.start()
    return process, running


@cache
def credited(test):
    """The name of a test that has failed, once it is seen to pass in a fork that has no mutant."""
    process, _ = forked({}, [test])
    process.join()
    if process.exitcode != SURVIVED:
        pytest.exit(f"{test.item.nodeid} fails without a mutant when it runs again", 2)
    return test.item.nodeid


def killers(sample, tests, suspects, workers):
    """Each mutant with the test that kills it, or None. The one that `suspects` names for it goes first."""
    waiting, started = sample[::-1], {}
    while waiting or started:
        while waiting and len(started) < workers:
            places = (mutant := waiting.pop()).places()
            chosen = [test for test in tests if not places.isdisjoint(test.reach)]
            chosen.sort(key=lambda test: (test.item.nodeid not in suspects.get(mutant.key, ""), test.seconds))
            process, running = forked({mutant.module: mutant.source}, chosen)
            started[process.sentinel] = process, mutant, chosen, running
        for sentinel in wait(list(started)):
            process, mutant, chosen, running = started.pop(sentinel)
            process.join()
            if process.exitcode == SURVIVED:
                yield mutant, None
            elif running.value < 0 or process.exitcode in (-signal.SIGINT, -signal.SIGTERM, -signal.SIGKILL):
                pytest.exit(f"no verdict on {mutant.name}: its process ended with {process.exitcode}", 2)
            else:
                how = {KILLED: "", -signal.SIGPROF: ", which hung"}.get(process.exitcode, ", which crashed")
                yield mutant, credited(chosen[running.value]) + how


class Trial:
    """A plugin that takes over pytest's loop. A kept verdict holds until a source file or a test changes."""

    def __init__(self, sample, workers):
        self.sample, self.workers, self.verdicts = sample, workers, {}

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests could not be collected", 2)
        # A command runs in a process of its own, which has no mutant.
        items = [item for item in session.items if "peakless_cli" not in item.fixturenames]
        folders = "src", "fast", "reference", "oracles", "tests"
        files = sorted(file for folder in folders for file in (ROOT / folder).rglob("*.py"))
        state = digest([item.nodeid for item in items], [file.read_bytes() for file in files])
        kept = json.loads(VERDICTS.read_text()) if VERDICTS.exists() else {}
        self.verdicts = {key: found["killer"] for key, found in kept.items() if found["state"] == state}
        left = [mutant for mutant in self.sample if mutant.key not in self.verdicts]
        tests = list(observed(items)) if left else []
        suspects = {key: found["killer"] or "" for key, found in kept.items()}
        VERDICTS.parent.mkdir(exist_ok=True)
        for done, (mutant, killer) in enumerate(killers(left, tests, suspects, self.workers), 1):
            self.verdicts[mutant.key], kept[mutant.key] = killer, {"state": state, "killer": killer}
            (draft := VERDICTS.with_suffix(".new")).write_text(json.dumps(kept, indent=1))
            draft.replace(VERDICTS)
            print(f"\n{done} of {len(left)}, {mutant.name}\n  killed by {killer or 'no test'}", end="")
        return True


def digest(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other arguments go to pytest.")
    parser.add_argument("--size", type=int, default=300, help="a larger sample holds every smaller one")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    parser.add_argument(
        "--only", action="append", help="keep the sample's mutants that have this in their name"
    )
    options, rest = parser.parse_known_args()
    if min(options.size, options.workers) < 1:
        parser.error("--size and --workers must be at least 1")
    everything = sorted(all_mutants(), key=lambda mutant: digest(options.seed, mutant.key))
    sample = [m for m in everything[: options.size] if any(part in m.name for part in options.only or [""])]
    equivalent = json.loads((ROOT / "tools" / "mutation_equivalent.json").read_text())
    others = [mutant for mutant in sample if mutant.name not in equivalent]
    if not others:
        parser.error("no mutant is left to try")
    trial, quietly = Trial(others, options.workers), ["-qs", "--tb=no", "-p", "no:cacheprovider"]
    if status := pytest.main([*quietly, str(ROOT / "tests" / "fast"), *rest], [trial]):
        return status
    missed = [mutant for mutant in others if trial.verdicts[mutant.key] is None]
    killed = len(others) - len(missed)
    print(*(f"not killed: {mutant.name}" for mutant in missed), sep="\n")
    print(f"{len(sample)} of {len(everything)} mutants, {len(sample) - len(others)} labelled equivalent")
    print(f"killed {killed} of the {len(others)} others: {killed / len(others):.1%}")
    return killed < 0.95 * len(others)


if __name__ == "__main__":
    sys.exit(main())
