"""Stored runs are found by revision, so the solver's results may change only along with it."""

import shutil

import pytest

from revisions import record
from revisions.cases import CASES, response

# Noise of 1e-13 in the models moves no value by more than a hundredth of this, and OpenSeesPy 3.7.1
# and 3.8 agree as closely. A new case must be as calm: one that is chaotic fails on another CPU.
TOLERANCE = {"rel": 1e-6, "abs": 1e-9}


def agree(found, expected):
    numeric = isinstance(expected, int | float)
    return found == (pytest.approx(expected, **TOLERANCE) if numeric else expected)


@pytest.mark.parametrize(("kind", "case"), [(kind, case) for kind in CASES for case in CASES[kind]])
def test_the_response_is_that_of_its_revision(kind, case):
    expected = record.recorded(kind).get(case)
    if expected is None:
        pytest.fail(f"{record.path_of(kind).name} lacks this response. Run `{record.COMMAND}`.")
    found = response(kind, case)
    # A further value leaves the stored ones true, and needs no revision.
    changed = [
        f"  {key}: {value} has become {found.get(key, 'absent')}"
        for key, value in expected.items()
        if not agree(found.get(key, "absent"), value)
    ]
    if changed:
        advice = (
            f"The solver no longer gives the results in {record.path_of(kind).name}, so users' "
            f"stored '{kind}' analyses would pass for new ones. If the change is meant, "
            f"{record.REMEDY}."
        )
        pytest.fail("\n".join([advice, *changed[:8]]), pytrace=False)


def test_the_cases_reach_what_they_are_named_for():
    runs = record.recorded("history")
    for case, run in runs.items():
        fails = case.endswith(("collapse", "brittle failure", "past it"))
        assert run["outcome"] == ("collapsed" if fails else "completed"), case
    assert runs["braced, past it"]["simulated_outcome"] == "completed"
    assert runs["braced, past it"]["duration"] > runs["braced, brittle failure"]["duration"]
    assert runs["braced, half steps"]["steps"] > 1.5 * runs["braced, elastic"]["steps"]
    assert runs["braced, collapse"]["step_cuts"] > 0
    energy = "hysteretic_energies/0"
    assert runs["springs, yielding"][energy] > 100 * runs["springs, elastic"][energy]


def test_recorded_responses_are_not_overwritten(tmp_path, monkeypatch):
    monkeypatch.setattr(record, "RESPONSES", shutil.copytree(record.RESPONSES, tmp_path / "copy"))
    monkeypatch.setattr(record, "response", lambda *_: {"max_drift": 1.0})
    before = {path: path.read_bytes() for path in record.RESPONSES.iterdir()}
    with pytest.raises(SystemExit, match="add a revision"):
        record.main()
    assert {path: path.read_bytes() for path in record.RESPONSES.iterdir()} == before
