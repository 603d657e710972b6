import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seisq.motions.collection import read_collection
from seisq.motions.readers import read_motions
from seisq.motions.readers.motion import Hints
from seisq.parsing.errors import InputError

G = 9.80665
WAVE = (0.3 * np.sin(np.arange(1, 41) / 3) * np.linspace(1, 0.5, 40)).round(5)


def wrapped(values, width=5, form="{:15.7E}"):
    rows = (values[start : start + width] for start in range(0, len(values), width))
    return "".join("".join(map(form.format, row)) + "\n" for row in rows)


def peer(values=WAVE, title="Quake, 1/2/2003, Düzce, 90", count=None):
    return (
        f"PEER NGA STRONG MOTION DATABASE RECORD\n{title}\nACCELERATION TIME SERIES IN UNITS OF G\n"
        f"NPTS= {count or len(values):6}, DT=   .0100 SEC,\n{wrapped(values)}"
    )


def esm(values=WAVE, stream="HNE"):
    return (
        f"EVENT_ID: TK-1\nSTATION_CODE: 4614\nSAMPLING_INTERVAL_S: 0.010000\nNDATA: {len(values)}\n"
        f"STREAM: {stream}\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER5:\n"
        + wrapped(values * G * 100, 1, "{:.6f}")
    )


def itaca(values=WAVE):
    return (
        f"Orientation : NS\nTime Increment (s) : 0.01\nNumber of Data : {len(values)}\n"
        f"Accelaration time series in m/s/s\n{wrapped(values * G, 5, '{:14.7E}')}"
    )


def nied(values=WAVE, direction="N-S"):
    counts = np.round(values * G * 100 * 8223790 / 7845).astype(int) - 7700
    return (
        "Origin Time       2014/12/31 23:49:00\nStation Code      ABC001\nSampling Freq(Hz) 100Hz\n"
        f"Duration Time(s)  {max(1, len(values) // 100)}\nDir.              {direction}\n"
        f"Scale Factor      7845(gal)/8223790\nMemo.\n{wrapped(counts, 8, '{:9d}')}"
    )


def timed(values=WAVE, header="time (s),acc (g)", row="{:.2f},{:.5f}"):
    return "\n".join([header, *(row.format(i / 100, value) for i, value in enumerate(values))])


def read(text, encoding="utf-8", **hints):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "séisme 1.dat")
        path.write_bytes(text.encode(encoding))
        return read_motions(path, Hints(**hints))


@pytest.mark.parametrize(
    ("text", "hints"),
    [
        (peer(), {}),
        (peer().replace("NPTS=     40, DT=   .0100 SEC,", "40    0.0100    NPTS, DT"), {}),
        (peer().replace("UNITS OF G", "UNITS OF G,  PGA= .3 G, PGV= 3 CM/SEC"), {}),
        (peer().replace("E-0", "D-0").lower(), {}),
        (esm(), {}),
        (itaca(), {}),
        (timed(), {}),
        (timed().replace(",", ";").replace(".", ","), {}),
        (timed(WAVE * G, "My record\n\nTIME [s]\tACCELERATION [m/s²]", "{:.2f}\t{:.6f}\n"), {}),
        (timed(header="t (s),vel (cm/s),acc (g)", row="{:.2f},7,{:.5f}"), {}),
        (timed(header="", row="{:.2f} 7 {:.5f}"), {"units": "g", "column": 3}),
        (timed(header="acc (g),Time", row="{1:.5f},{0:.2f}"), {}),
        (wrapped(WAVE, 1), {"dt": 0.01, "units": "g"}),
        (wrapped(WAVE, 1, "{:.5f}").replace(".", ","), {"dt": 0.01, "units": "g"}),
        (wrapped(WAVE * 100 * G, 8), {"dt": 0.01, "units": "cm/s2"}),
    ],
    ids=range(15),
)
def test_every_format_gives_the_same_record(text, hints):
    (motion,) = read(text, **hints)
    assert motion.dt == pytest.approx(0.01)
    assert motion.acceleration == pytest.approx(WAVE, abs=1e-6)


@given(
    st.lists(st.integers(-90_000, 90_000), min_size=10, max_size=99),
    st.sampled_from([peer, esm, itaca, timed, nied]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
)
def test_a_record_survives_however_it_is_saved(integers, write, encoding, newline):
    values = np.array([*integers, 95_000]) / 1e5
    (motion,) = read(write(values).replace("\n", newline), encoding)
    expected = values - values.mean() if write is nied else values
    assert motion.acceleration == pytest.approx(expected, abs=2e-6)


@given(st.sampled_from([peer, esm, itaca, timed, nied]), st.integers(0, 600), st.text(max_size=4))
def test_damage_never_ends_in_a_traceback(write, position, junk):
    text = write()
    try:
        motions = read(text[:position] + junk + text[position + 2 :])
    except InputError as error:
        message = str(error)
    else:
        message = "séisme 1.dat" if np.isfinite(motions[0].acceleration).all() else ""
    assert "séisme 1.dat" in message


@pytest.mark.parametrize(
    ("text", "hints", "message"),
    [
        (peer(count=41), {}, "line 4: the header promises 41 points, but there are 40"),
        (esm().rsplit("\n", 2)[0], {}, "line 4: the header promises 40"),
        (peer().replace("ACCELERATION", "VELOCITY"), {}, "line 3: it holds velocities"),
        (esm().replace("ACCELERATION", "DISPLACEMENT"), {}, "line 7: it holds displacements"),
        (timed(header="t,velocity (cm/s)"), {"units": "g"}, "velocity or displacement"),
        (peer(WAVE * 981), {}, "implausible. Check the units"),
        (peer(), {"units": "m/s2"}, "its units are g, not"),
        (peer(), {"dt": 0.02}, "its time step is 0.01 s"),
        (timed(header="t,a"), {}, "states no units"),
        (wrapped(WAVE, 1), {"units": "g"}, "states no time step"),
        (timed().replace("0.20,", "0.205,"), {}, "line 2[23]: the time step is"),
        (timed().replace(f"{WAVE[5]:.5f}", "NaN"), {}, "line 7: .* finite"),
        (timed().replace(f"{WAVE[0]:.5f}", "nan"), {}, "line 2: .* finite"),
        (timed().replace(f"{WAVE[5]:.5f}", ""), {}, "line 7: '' under 'acc"),
        (timed().replace(f"{WAVE[0]:.5f}", "x"), {}, "line 2"),
        (timed(header="", row="{:.2f} 0.1 {:.5f}"), {"units": "g"}, "--column"),
        ("\n".join(f"{a} {-a}" for a in WAVE), {"units": "g", "dt": 0.01}, "--column"),
        (timed().replace("0.00,", "n/a,"), {}, "line 2"),
        (timed().replace("0.07,", "#VALUE!,"), {}, "line 9"),
        ("PK\3\4\0\0binary", {}, "not text"),
    ],
    ids=range(20),
)
def test_refusals(text, hints, message):
    with pytest.raises(InputError, match=message):
        read(text, **hints)


def test_a_folder_is_paired_and_verticals_are_left_out(tmp_path):
    files = {
        "a.AT2": peer(title="Quake, 1/2/2003, Here, 90"),
        "b.AT2": peer(title="Quake, 1/2/2003, Here, 360"),
        "c.AT2": peer(title="Quake, 1/2/2003, Here, UP"),
        "a.VT2": peer().replace("ACCELERATION", "VELOCITY"),
        "$(d) é.asc": esm(),
        "e.asc": esm(stream="HNZ"),
        "k.NS2": nied(direction="4"),
        "k.EW2": nied(direction="5"),
        "k.UD2": nied(direction="6"),
        "p_x.csv": timed(),
        "p_y.csv": timed(),
        "three.csv": timed(header="t,NS (g),EW (g),UD (g)", row="{0:.2f},{1},{1},{1}"),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    rows, notices = read_collection(tmp_path, Hints())
    assert {row["record"]: row["pair"] for row in rows} == {
        "d__é": "d__é",
        **dict.fromkeys(["a", "b"], "a"),
        **dict.fromkeys(["k_ew", "k_ns"], "k_ew"),
        **dict.fromkeys(["p_x", "p_y"], "p_x"),
        **dict.fromkeys(["three_ns", "three_ew"], "three_ns"),
    }
    assert sum("vertical" in notice for notice in notices) == 4
    assert sum("velocities" in notice or "no partner" in notice for notice in notices) == 2


def test_a_table_gives_pairs_steps_and_units(tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.txt").write_text(wrapped(WAVE, 1))
    table = tmp_path / "list.csv"
    table.write_text("File;Pair;DT;Units\na.txt;one;0,02;m/s^2\nb.txt;one;;\nc.txt;two;;\n")
    rows, _ = read_collection(table, Hints(0.01, "g"))
    assert [(row["pair"], row["dt"]) for row in rows] == [
        ("one", 0.02),
        ("one", 0.01),
        ("two", 0.01),
    ]
    assert np.multiply(rows[0]["acceleration"], G) == pytest.approx(list(rows[1]["acceleration"]))
