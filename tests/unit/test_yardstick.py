import pandas as pd
import pytest
import yaml

from seisq.methods import validate
from seisq.report import yardstick
from seisq.report.results import Results
from seisq.report.yardstick import Yardstick
from seisq.storage.bundle import ROOT, YARDSTICK

# 2% and 1% in 50 years are 4.04e-4 and 2.01e-4 a year.
TABLE = """system,q,archetype,hazard,demand,allowed_rate,confidence,beta_u,margin_ratio,margin_low,margin_high
Old,4,a,builtin:athens,collapse,0.000404,0.8,0.3,1.5,1.1,2.0
Old,4,b,builtin:athens,collapse,0.000404,0.8,0.3,0.6,0.4,0.9
Old,4,b,builtin:athens,collapse,0.000201,0.8,0.3,0.3,0.2,0.45
Old,4,b,builtin:perugia,collapse,0.000404,0.8,0.3,0.1,0.05,0.2
"""  # noqa: E501
GC = {"probability": 0.02, "beta_u": 0.3}
FRAME = {"system": "x_braced", "storeys": 2}
STUDY = {
    "name": "new",
    "sites": {"Αθήνα": {"hazard": "builtin:athens"}, "baden": {"hazard": "builtin:baden"}},
    "design": {"ag": 0.3, "ground": "A"},
    "archetypes": {"x": FRAME, "y": FRAME},
    "limit_states": {"GC": GC},
}


@pytest.fixture(autouse=True)
def table(tmp_path, monkeypatch):
    (path := tmp_path / "margins.csv").write_text(TABLE)
    monkeypatch.setattr(yardstick, "YARDSTICK", path)


def compared(withheld=None, **changes):
    study = validate(STUDY | changes)
    checks = [
        {"q": 3.0, "archetype": name, "site": site, "limit_state": state, "method": method}
        | {"beta_u": keys.beta_u, "margin_ratio": margin, "margin_low": 1.0, "margin_high": 9.0}
        for name, own in (("x", 3.0), ("y", 2.0))
        for site in study.sites
        for state, keys in study.limit_states.items()
        for method, margin in (("numerical", own), ("closed_form", 0.01))
    ]
    tables = {
        "verification": pd.DataFrame(checks),
        "behaviour_factor": pd.DataFrame([{"q": 3.0, "recommended": True, "withheld": withheld}]),
        "designs": pd.DataFrame([{"archetype": "x"}]),
    }
    return Yardstick.of(Results(study, {}, tables, [], []))


@pytest.mark.parametrize(
    ("state", "theirs"),
    [(GC, 0.6), ({"rate": 4.04e-4, "beta_u": 0.3}, 0.6), (GC | {"probability": 0.01}, 0.3)],
)
def test_the_same_site_and_target_are_compared_whatever_their_names(state, theirs):
    found = compared(limit_states={"down": state | {"demand": "collapse"}})
    assert found.systems == ["This study, q = 3", "Old, q = 4"]
    ((name, site, smallest),) = found.smallest()
    assert (name, site) == ("down", "Αθήνα")
    assert [own["margin_ratio"] for own in smallest] == [2.0, theirs]
    assert found.differences == []


@pytest.mark.parametrize(
    "changes",
    [
        {"sites": {"athens": {"hazard": "athens.csv"}}},
        {"sites": {"athens": {"hazard": "builtin:baden"}}},
        {"confidence": 0.9},
        {"limit_states": {"GC": GC | {"confidence": 0.9}}},
        {"limit_states": {"GC": GC | {"years": 100}}},
        {"limit_states": {"GC": GC | {"demand": "drift", "limit": 0.04}}},
        {"archetypes": {"x": FRAME, "y": FRAME | {"drift_limits": {"GC": 0.04}}}},
    ],
)
def test_another_site_or_target_is_not(changes):
    assert compared(**changes) is None


def test_nor_is_a_verdict_that_is_withheld():
    assert compared(withheld="too many runs are unresolved.") is None


@pytest.mark.parametrize(
    ("changes", "difference"),
    [
        ({"design": {"ag": 0.3, "ground": "B"}}, "another design action"),
        ({"intensity_measure": {"type": "sa_t1"}}, "another intensity measure"),
        ({"records": {"source": "builtin:p695-near-field-pulse"}}, "other records"),
        ({"fragility": "empirical"}, "empirical fragilities"),
        ({"limit_states": {"GC": GC | {"beta_u": 0.1}}}, "another βU"),
        ({"limit_states": {"GC": GC | {"added_dispersion": 0.2}}}, "added dispersion"),
    ],
)
def test_what_else_moves_a_margin_is_named(changes, difference):
    assert compared(**changes).differences == [difference]


@pytest.mark.parametrize(
    ("example", "system"),
    [("x-braced", "X-braced"), ("chevron", "Chevron"), ("moment", "Moment frames")],
)
def test_the_shipped_margins_are_those_of_every_check_of_the_examples(example, system):
    file = ROOT / f"config/examples/reference-{example}.yaml"
    study, margins = validate(yaml.safe_load(file.read_text())), pd.read_csv(YARDSTICK)
    assert study.design == yardstick.REFERENCE_DESIGN
    own = margins[margins.system == system]
    assert set(own.q) == {study.q.start}
    assert sorted(zip(own.archetype, own.hazard, own.allowed_rate, strict=True)) == sorted(
        (name, site.hazard, rate)
        for name in study.archetypes
        for site in study.sites.values()
        for rate in (2.11e-3, 4.04e-4, 2.01e-4)
    )
    assert own.margin_ratio.between(own.margin_low, own.margin_high).all()
