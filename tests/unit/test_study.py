import subprocess
import sys

import pytest

from seisq.flow.loading import load_study
from seisq.flow.preflight import check
from seisq.flow.wiring import Flow
from seisq.parsing.errors import InputError
from seisq.storage.bundle import ROOT

BASE = """name: test
sites:
  athens: {hazard: "builtin:athens"}
archetypes:
  x3:
    system: x_braced
    storeys: 3
"""


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "study.yaml"
    path.write_bytes(text.encode(encoding))
    flow = Flow(load_study([path]))
    check(flow.study)
    return flow.study


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ("confidance: 0.9", r"line 8: confidance: unknown key. Did you mean 'confidence'\?"),
        ("    bay_widht: 6", r"line 8: archetypes.x3.bay_widht: .*'bay_width'"),
        ("    loads: {dead: 4910}", "archetypes.x3.loads.dead: .*less than or equal to 50"),
        ("  y: {system: xbraced}", "unknown system 'xbraced'. Did you mean 'x_braced'"),
        ("  ../y: {system: x_braced, storeys: 2}", "names a folder"),
        ("    storeys: 4", "line 8: .*'storeys' is given twice"),
        ("    sections: {braces: [SHS1x1], columns: [], beams: []}", "not in the catalogue"),
        ("    drift_limits: {ls: 0.02}", "no limit state 'ls'. Did you mean 'LS'"),
        ("    drift_limits: {LS: 2}", "less than or equal to 0.25"),
        ("confidence: 80", "less than 1"),
        ("confidence: 0,8", "decimals with a point"),
        ("confidence: .nan", "finite"),
        ("q: {start: 3,5}", "decimals with a point"),
        ("q: {start: yes}", "not true or false"),
        ("q: {start: 9}", "between min"),
        ("q: {start: 1}", "archetypes.x3: no design at q = 1"),
        ("q: 4", "should hold keys and values"),
        ("\tq: {}", "spaces, not tabs"),
        ("description: !!python/object/apply:os.getcwd []", "line 8: .*tag .* is not allowed"),
        ("description: " + "[" * 5000, "beyond the limits"),
        ("description: &a [*a]", "beyond the limits"),
        (
            "a0: &a0 [1]" + "".join(f"\na{i + 1}: &a{i + 1} [*a{i}, *a{i}]" for i in range(40)),
            "limits",
        ),
        ("records: {count: 30}", "there are 22"),
        ("records: {source: far-field}", "builtin:p695-far-field"),
        ("limit_states: {LS: {probability: 0.1}}", "either 'beta_u' or 'quality'"),
        ("limit_states: {DL: {rate: 0.01, beta_u: 0}}", "DL needs a 'demand'"),
        ("intensity_measure: {periods: [0.5, 1.0]}", "must share one measure"),
        ("intensity_measure: {type: sa, period: 6}", "from 0.1 to 4 s"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_input_names_its_cause(tmp_path, addition, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, f"{BASE}{addition}\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_saved_on_windows(tmp_path, encoding):
    text = (BASE + "description: Zürich\n").replace("\n", "\r\n")
    assert load(tmp_path, text, encoding).description == "Zürich"


def test_yaml_surprises(tmp_path):
    text = BASE.replace("athens: ", "no: ") + "ida: {runs: 010, bracket: 5e-2}\n"
    study = load(tmp_path, text)
    assert (list(study.sites), study.ida.runs, study.ida.bracket) == (["no"], 10, 0.05)


def test_the_schema_and_the_reference_are_current():
    script = [sys.executable, ROOT / "scripts/write_reference.py", "--check"]
    assert subprocess.run(script, check=False).returncode == 0, "run `make reference`"
