"""What a release promised: its names, flags and keys still work, and what it stored still opens."""

import copy
import json
import shutil

import pytest
import surface
from conftest import ROOT
from fake_geng import needs_geng

import peakless
from peakless import counterexamples

RELEASED = ROOT / "tests" / "released"
SURFACE = json.loads((RELEASED / "surface.json").read_text())
SECOND = RELEASED / "7dad1dd"
FIXTURES = sorted(RELEASED.glob("**/fixtures/*.json"))


def test_nothing_public_is_lost():
    now, frozen = surface.surface(), sorted(RELEASED.rglob("surface.json"))
    assert len(frozen) >= 3
    assert [name for path in frozen for name in surface.lost(json.loads(path.read_text()), now)] == []


@pytest.mark.parametrize(
    ("signature", "kept"),
    [
        ("a b= | c= d=", True),
        ("a= b= c= |", True),
        ("a | b= c=", False),
        ("b= a= | c=", False),
        ("a b | c=", False),
        ("a b= | c", False),
        ("a b= | c= d", False),
        ("a b= |", False),
        (None, False),
    ],
)
def test_a_changed_signature_is_noticed(signature, kept):
    before, after = ({"words": [], "python": {"f": text}} for text in ("a b= | c=", signature))
    assert (list(surface.lost(before, after)) == []) == kept


def test_a_lost_name_or_word_is_noticed():
    now = copy.deepcopy(SURFACE)
    del now["python"]["peakless.Graph.graph6"]
    gone = ["claim chordal-hyperbolicity", "flag center --all", "key search .settled_by.z3"]
    now["words"] = [word for word in now["words"] if word not in gone]
    assert list(surface.lost(SURFACE, now)) == [*gone, "peakless.Graph.graph6"]


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.stem)
def test_a_released_fixture_opens_whole_and_replays(path, tmp_path):
    fixture = counterexamples.load(path)
    assert counterexamples.save(fixture, tmp_path).read_bytes() == path.read_bytes()
    needs_users_code = fixture.claim.startswith(("validate:", "conjecture:")) and "<=" not in fixture.claim
    assert peakless.replay(path).verdict == ("unknown" if needs_users_code else "passed")


def test_every_kind_of_fixture_is_kept():
    kinds = {counterexamples.load(path).claim.partition(":")[0] for path in FIXTURES}
    assert kinds == {"unimodal", "peakless", "check", "claim", "conjecture", "validate"}
    assert {json.loads(path.read_text())["format"] for path in FIXTURES} == {1, 2, 3}


@needs_geng
def test_a_released_search_resumes(geng, tmp_path):
    state = shutil.copytree(RELEASED / "search-state", tmp_path / "state")
    done = peakless.search(vertices=9, p=3, all=True, workers=1, state=state, save=None)
    assert (len(done.counterexamples), done.graphs, geng.started()) == (32, 261_080, ["1/4"])


def test_a_released_table_resumes(tmp_path):
    state = shutil.copytree(RELEASED / "2c45e67" / "table-state", tmp_path / "state")
    stored, fresh = (peakless.census(7, by="radius,diameter", workers=1, state=s) for s in (state, None))
    assert (stored.stored_shards, stored.table) == (1, fresh.table)


@pytest.mark.parametrize(
    ("folder", "query", "finds"),
    [
        ("synthesize-state", {"vertices": 7, "classes": "weakly-bridged"}, 0),
        ("synthesize-all-state", {"vertices": 6, "all": True}, 2),
    ],
)
def test_a_released_synthesis_resumes(folder, query, finds, tmp_path):
    state = shutil.copytree(SECOND / folder, tmp_path / "state")
    before = {path: path.stat().st_mtime_ns for path in state.iterdir()}
    done = peakless.search(engine="synthesize", workers=1, state=state, save=None, **query)
    assert (done.verdict, len(done.counterexamples)) == ("found" if finds else "none", finds)
    assert {path: path.stat().st_mtime_ns for path in state.iterdir()} == before
