"""The census and the search on a real Dask scheduler and workers, which these tests start on 127.0.0.1."""

import json
import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from operator import attrgetter

import pytest
from conftest import DEEP
from fake_geng import NINE, FakeGeng, needs_geng, wait_for

from peakless import InputError, InputNote, census, search
from peakless.oracles.inputs.geng import shards_of
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.running.shards import run_shards

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")
pytestmark = needs_geng

# Dask looks for its own address by aiming a socket at a public host. This keeps it on loopback.
DASK = """
import distributed.utils
distributed.utils._get_ip = lambda *arguments, **options: "127.0.0.1"
from dask.__main__ import main
main()
"""
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.geng, self.processes = folder, FakeGeng(folder), {}

    def start(self, *arguments, before=""):
        with (self.folder / "dask.log").open("a") as log:
            process = subprocess.Popen(
                [sys.executable, "-c", before + DASK, *arguments, *LOOPBACK],
                cwd=self.folder,
                env={**os.environ, **self.geng.env, "DASK_TEMPORARY_DIRECTORY": str(self.folder)},
                stdout=log,
                stderr=log,
                process_group=0,
            )
        self.processes[process.pid] = process
        return process

    def start_scheduler(self, before=""):
        file = self.folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", file, before=before)
        wait_for(lambda: file.exists() and file.read_text().strip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]
        assert self.address.startswith("tcp://127.0.0.1:")

    def have_workers(self, count):
        alive = sum(process.poll() is None for process in self.processes.values()) - 1
        for _ in range(count - alive):
            self.start("worker", self.address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=180)

    def stop(self):
        self.geng.reset()
        for process in self.processes.values():
            process.kill()
            process.wait()


def running(folder):
    started = Cluster(folder)
    try:
        started.start_scheduler()
        yield started
    finally:
        started.stop()


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    yield from running(tmp_path_factory.mktemp("dask"))


@pytest.fixture
def cluster(shared):
    shared.have_workers(2)
    yield shared
    shared.geng.reset()


@pytest.fixture
def without_workers(tmp_path):
    yield from running(tmp_path)


def test_a_geng_that_dies_on_a_worker_is_an_error(cluster):
    cluster.geng.spoil('"$real" "$@" | head -n 100; kill -9 $$')
    with pytest.raises(InputError, match="killed by signal 9 and left shard 9-2of4 incomplete"):
        census(9, scheduler=cluster.address)


def test_a_killed_client_resumes_with_the_same_counts(cluster, tmp_path, peakless_cli):
    state = tmp_path / "state"
    arguments = ["census", "9", "--scheduler", cluster.address, "--state", state, "--json"]
    cluster.geng.hold()
    with subprocess.Popen(
        [sys.executable, "-m", "peakless", *arguments], stderr=subprocess.DEVNULL
    ) as client:
        try:
            cluster.geng.holder()
            wait_for(lambda: any(state.glob("shard-*")))
        finally:
            client.kill()
    stored = {path: path.stat().st_ino for path in state.glob("shard-*")}
    assert 0 < len(stored) < 4
    cluster.geng.release()
    assert json.loads(peakless_cli(*arguments).stdout)["counts"] == NINE
    assert stored == {path: path.stat().st_ino for path in stored}


def test_a_search_finds_the_same_on_the_cluster(cluster):
    options = {"vertices": 9, "p": 3, "all": True, "save": None}
    done = search(**options, scheduler=cluster.address)
    assert len(done.counterexamples) == NINE["connected"] - NINE["unimodal-3"]
    assert done == search(**options, workers=1)


def test_synthesis_under_a_condition_finds_the_same_on_the_cluster(cluster, tmp_path):
    (tmp_path / "mine.py").write_text(
        "def thin(g):\n    return all(len(g.neighbors(v)) < 4 for v in g.vertices)"
    )
    options = {"engine": "synthesize", "vertices": 7, "all": True, "where": f"{tmp_path}/mine.py:thin"}
    done = search(**options, scheduler=cluster.address, save=None)
    assert 0 < len(done.counterexamples) < 32 and done == search(**options, save=None)


@pytest.mark.skipif(not DEEP, reason="it waits for a time-out")
def test_a_search_without_workers_is_unknown_at_its_timeout(without_workers):
    with pytest.warns(InputNote, match="no workers"):
        done = search(vertices=9, scheduler=without_workers.address, timeout=2, save=None)
    assert done.verdict == "unknown"


def test_many_shards_come_back_in_order(cluster):
    shards = shards_of(11)[:150]
    results = run_shards(attrgetter("residue"), shards, {}, scheduler=cluster.address)
    assert [residue for _, residue in results] == list(range(150))


def test_a_killed_worker_changes_no_count(cluster):
    cluster.geng.hold()
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(census, 9, scheduler=cluster.address)
        try:
            victim = cluster.processes[cluster.geng.holder()]
            victim.kill()
            victim.wait()
        finally:
            cluster.geng.release()
        assert found.result().counts == NINE
    assert cluster.geng.started().count("2/4") >= 2


def test_ctrl_c_on_a_worker_changes_no_count(cluster):
    """A terminal signals the whole group."""
    cluster.geng.hold()
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(census, 9, scheduler=cluster.address)
        try:
            victim = cluster.processes[cluster.geng.holder()]
            os.killpg(victim.pid, signal.SIGINT)
        finally:
            cluster.geng.release()
        assert found.result().counts == NINE
    victim.wait()
    assert cluster.geng.started().count("2/4") >= 2


def test_a_geng_that_is_interrupted_once_changes_no_count(cluster):
    cluster.geng.spoil('rm spoil; "$real" "$@" | head -n 100; kill -TERM $$')
    assert census(9, scheduler=cluster.address).counts == NINE
    assert cluster.geng.started().count("2/4") == 2


# A scheduler of 2024 fails the first call of a client of 2026, as this one does.
OTHER_DASK = """
import distributed
start = distributed.Scheduler.start_unsafe
def started(self):
    self.handlers["identity"] = lambda: 1 / 0
    return start(self)
distributed.Scheduler.start_unsafe = started
distributed.Scheduler.versions = lambda self, packages=None: {"packages": {"distributed": "2001.1.0"}}
"""


def test_a_scheduler_of_another_dask_is_named(tmp_path, peakless_cli):
    other = Cluster(tmp_path)
    try:
        other.start_scheduler(before=OTHER_DASK)
        done = peakless_cli("census", 4, "--scheduler", other.address)
    finally:
        other.stop()
    assert done.returncode == 2
    assert "the scheduler has Dask '2001.1.0'" in done.stderr


@pytest.mark.skipif(not DEEP, reason="it waits for a time-out")
def test_waiting_for_workers_ends_at_the_deadline_or_with_the_scheduler(without_workers):
    address = without_workers.address
    with pytest.warns(InputNote, match="no workers yet"), pytest.raises(TimeoutError):
        list(run_shards(attrgetter("name"), shards_of(5), {}, scheduler=address, until=Deadline.after(1)))
    quick = dask.config.set({"distributed.comm.timeouts.connect": "3s"})
    with quick, pytest.warns(InputNote) as notes, ThreadPoolExecutor(1) as pool:
        found = pool.submit(census, 5, scheduler=address)
        try:
            wait_for(lambda: any(note.category is InputNote for note in notes))
        finally:
            without_workers.scheduler.kill()
        with pytest.raises(InputError, match=r"the cluster at .* failed"):
            found.result()


def test_an_address_without_a_scheduler_is_refused(peakless_cli):
    with socket.socket() as closed:  # Bound but not listening, so the port is ours and refuses all.
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        quick = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "1s"}
        done = peakless_cli("census", 5, "--scheduler", address, env=quick)
    assert done.returncode == 2
    assert "cannot reach a Dask scheduler" in done.stderr
