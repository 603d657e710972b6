"""The terminal, the report and the table say the same, and no more than the runs show."""

import html
import math

from workflow.driver import Folder


def test_a_coin_toss_on_six_pairs(tmp_path):
    capacities = [0.45 * math.exp(0.25 * z) for z in (-1.4, -0.7, -0.2, 0.2, 0.7, 1.4)]
    lines = [f"R{n},{0.97 * c},0.04\nR{n},{1.03 * c},inf\n" for n, c in enumerate(capacities)]
    (tmp_path / "ida.csv").write_text("record,im,max_drift\n" + "".join(lines))
    folder = Folder(tmp_path).configure(
        sites={"athens": {"hazard": "builtin:athens"}},
        archetypes={"lab": {"system": "imported", "ida": "ida.csv"}},
        limit_states={"GC": {"probability": 0.02, "beta_u": 0.3}},
    )
    said = folder.seisq("run").partition("\n\nIndicative")[2].splitlines()[:-1]
    (trial,) = folder.table("behaviour_factor").itertuples()
    assert (trial.passed, trial.standing, trial.recommended) == (True, "too_close", False)
    assert "small study (6 pairs, 1 archetype): q = 4 is too close to call" in said[0]
    assert f"{math.floor(100 * trial.margin_low) / 100:.2f} to" in said[1]
    assert said[2:4] == [f"Chief doubt: {trial.doubt}", f"To settle it: {trial.remedy}"]
    assert f"about {trial.pairs_needed} pairs" in trial.remedy
    assert trial.q_to_try < 4
    page = html.unescape((folder.results / "report.html").read_text())
    assert all(line in page for line in said)
