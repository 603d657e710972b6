import json
import math
import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seisq.hazard.readers import read_curves
from seisq.hazard.site import load_site
from seisq.parsing.errors import InputError
from seisq.risk.rates import numerical_rate
from seisq.study.measure import IntensityMeasure
from seisq.study.sites import Site

LEVELS = np.array([0.05, 0.1, 0.2, 0.5, 1.0, 2.0])
RATES = 1e-4 * LEVELS**-2.0


def joined(values, separator=","):
    return separator.join(f"{value:.12e}" for value in values)


def poes(rates, years):
    return -np.expm1(-rates * years)


def openquake(rates=RATES, years=50.0, imt="SA(1.0)", kind="mean"):
    return (
        f"#,,,\"kind='{kind}', investigation_time={years}, imt='{imt}'\"\n"
        f"lon,lat,depth,{','.join(f'poe-{level:.7f}' for level in LEVELS)}\n"
        f"23.7,38.0,0.0,{joined(poes(rates, years))}\n"
    )


def nrml(rates=RATES, years=50.0):
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<nrml xmlns="urn:n" xmlns:gml="urn:g">'
        f'<hazardCurves investigationTime="{years}" IMT="SA" saPeriod="1.0">'
        f"<IMLs>{joined(LEVELS, ' ')}</IMLs><hazardCurve><gml:pos>23.7 38</gml:pos>"
        f"<poEs>{joined(poes(rates, years), ' ')}</poEs></hazardCurve></hazardCurves></nrml>"
    )


def efehr(rates=RATES, years=50.0):
    return (
        f'<nrml><hazardProcessing saPeriod="1" investigationTimeSpan="{years}"/><hazardCurveField>'
        f'<IML IMT="SA">{joined(LEVELS, " ")}</IML><HCNode><site><pos>23.7 38</pos></site>'
        f"<hazardCurve><poE>{joined(poes(rates, years), ' ')}</poE></hazardCurve>"
        "</HCNode></hazardCurveField></nrml>"
    )


def usgs(rates=RATES, years=None):
    parts = [{"component": "Total", "yvalues": list(rates)}, {"component": "Grid", "yvalues": [0]}]
    about = {"imt": {"value": "SA1P0"}, "xvalues": list(LEVELS)}
    return json.dumps({"response": [{"metadata": about, "data": parts}]})


def table(header, values, levels=LEVELS):
    return "\n".join([header, *map(joined, zip(levels, values, strict=True))])


def probabilities(rates=RATES, years=50.0):
    return table(f"SA(1.0) (g),PoE in {years:g} years", poes(rates, years))


def wide(rates=RATES, years=None):
    return table("level_g,SA(1)", rates)


def read(text, encoding="utf-8", **keys):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "aléa.txt")
        path.write_bytes(text.encode(encoding))
        return read_curves(path, Site(hazard="", **keys))


WRITERS = st.sampled_from([openquake, nrml, efehr, usgs, probabilities, wide])


@given(
    WRITERS,
    st.floats(0.5, 2.5),
    st.sampled_from([1.0, 50.0]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\n\n"]),
)
def test_every_format_over_any_time_gives_the_same_risk(write, k, years, encoding, newline):
    curves, _ = read(write(1e-4 * LEVELS**-k, years).replace("\n", newline), encoding)
    expected = 1e-4 * 0.6**-k * math.exp(0.5 * k**2 * 0.4**2)
    assert numerical_rate(curves["SA(1)"], 0.6, 0.4) == pytest.approx(expected, rel=1e-6)


@given(WRITERS, st.integers(0, 400), st.text(max_size=3))
def test_damage_never_ends_in_a_traceback(write, position, junk):
    text = write()
    try:
        curves, _ = read(text[:position] + junk + text[position + 2 :])
    except InputError as error:
        message = str(error)
    else:
        message = "aléa.txt" if all((c.slopes >= 0).all() for c in curves.values()) else ""
    assert "aléa.txt" in message


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (table("Hazard at the site\n\nLEVEL,ANNUAL RATE", RATES), {}),
        (table("im,return period (yr)", 1 / RATES).replace(",", ";").replace(".", ","), {}),
        (table("level (m/s2),MAFE", RATES, LEVELS * 9.80665).replace("e-0", "D-0"), {}),
        (table("level,probability", poes(RATES, 30)), {"years": 30}),
        (table("level,poe_50 (%)", 100 * poes(RATES, 50)), {}),
        (table("level,annual probability", poes(RATES, 1)), {}),
        (table("", 1 / RATES[::-1], LEVELS[::-1]), {"quantity": "return_period"}),
        (table("", RATES).replace(",", "\t"), {}),
    ],
    ids=range(8),
)
def test_tables(text, keys):
    curve = read(text, **keys)[0][""]
    assert np.array([curve.levels, curve.rates]) == pytest.approx(np.array([LEVELS, RATES]))


def test_saturated_and_zero_points_are_dropped_with_a_notice():
    curves, (notice,) = read(openquake(np.array([99, *RATES[1:-1], 0])))
    assert curves["SA(1)"].rates == pytest.approx(RATES[1:-1])
    assert "2 saturated or zero points" in notice


def test_one_site_of_many():
    text = openquake() + f"10.0,45.0,0.0,{joined(poes(RATES / 2, 50))}\n"
    assert read(text, location=(10, 45))[0]["SA(1)"].rates == pytest.approx(RATES / 2)
    with pytest.raises(InputError, match=r"2 sites.*\[10, 45\]"):
        read(text)
    with pytest.raises(InputError, match="no site within"):
        read(text, location=(45, 10))


def test_a_folder_of_periods_takes_the_means_and_interpolates(tmp_path):
    (tmp_path / "a").write_text(openquake(RATES, imt="SA(0.5)"))
    (tmp_path / "b").write_text(openquake(RATES / 4, imt="SA(2.0)"))
    (tmp_path / "c").write_text(openquake(RATES * 2, imt="SA(2.0)", kind="quantile-0.84"))
    site = load_site("s", Site(hazard=str(tmp_path)), IntensityMeasure(type="sa_t1"))
    assert site.at_period(1.0).rates == pytest.approx(RATES / 2)


def test_avgsa_periods_must_be_declared_and_match(tmp_path):
    (path := tmp_path / "a").write_text(openquake(imt="AvgSA"))
    measure = IntensityMeasure(periods=[0.5, 1])
    assert load_site("s", Site(hazard=str(path), avgsa_periods=[1, 0.5]), measure).curves["AvgSA"]
    for periods, message in ((None, "Declare them"), ([0.5, 2], "must share one measure")):
        with pytest.raises(InputError, match=message):
            load_site("s", Site(hazard=str(path), avgsa_periods=periods), measure)


@pytest.mark.parametrize("k2", [0, 0.2])
def test_coefficients_against_the_closed_form(k2):
    site = Site(hazard={"k0": 1e-4, "k1": 2.5, "k2": k2})
    curve = load_site("s", site, IntensityMeasure(type="sa", period=1)).at_period(1)
    p = 1 / (1 + 2 * k2 * 0.4**2)
    at_median = math.exp(-k2 * math.log(0.6) ** 2 - 2.5 * math.log(0.6))
    expected = math.sqrt(p) * 1e-4 * at_median**p * math.exp(0.5 * p * 2.5**2 * 0.4**2)
    assert numerical_rate(curve, 0.6, 0.4) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (wide(RATES * [1, 1, 4.1, 1, 1, 1]), "line 4: the hazard rises"),
        (wide().replace(f"{RATES[2]:.12e}", "NaN"), "line 4: 'NaN'"),
        (table("level,probability", poes(RATES, 50)), "in how many years"),
        (table("level,poe_50", 100 * poes(RATES, 50)), "not a probability"),
        (table("level,rate", RATES, LEVELS * 981), "Check the units"),
        (table("Period (s),Sa (g)", RATES), "not a hazard curve"),
        ("lon,lat,0.1~PGA,0.1~SA(1.0)\n1,2,0.3,0.2", "uniform hazard spectrum"),
        ("lon,lat,PGA-0.1\n1,2,0.3", "hazard map"),
        (openquake().split("\n", 1)[1], "no investigation_time"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><nrml>&b;</nrml>', "entities are not read"),
        ("<a>" * 100_000, "deeper than the limit"),
        ('{"a":' * 100_000, "deeper than the limit"),
        (usgs(RATES * np.nan), "nan is not a rate"),
    ],
    ids=range(13),
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(10**10)
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_curves(tmp_path / "huge", Site(hazard=""))
