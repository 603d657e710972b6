"""Nothing is lost. Each fault is really caused."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from seisq.cli.recovery import sole_run
from seisq.storage.store import Store
from workflow.driver import Folder, same_results


@contextlib.contextmanager
def under_way(folder):
    with subprocess.Popen([sys.executable, "-m", "seisq", "run"], cwd=folder.path) as run:
        while len(folder.stored()) < 4:
            assert run.poll() is None
            time.sleep(0.05)
        yield run


@pytest.mark.long
def test_kill_9_of_the_whole_workflow(original, tmp_path):
    folder = Folder(tmp_path).configure()
    with under_way(folder) as run:
        family = [psutil.Process(run.pid), *psutil.Process(run.pid).children(recursive=True)]
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGKILL)
    before = folder.stored()
    assert len(before) < len(original.stored())
    assert list(tmp_path.glob(".snakemake/locks/*"))

    folder.seisq("run")
    assert before.items() < folder.stored().items()
    same_results(folder, original)


@pytest.fixture
def small_disk(tmp_path):
    mount = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", tmp_path]
    if not shutil.which("mount") or subprocess.run(mount, check=False).returncode:
        pytest.skip("filling a disk needs the right to mount a small one")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


@pytest.mark.long
def test_a_full_disk(original, small_disk):
    folder = Folder(small_disk).configure()
    with under_way(folder) as run, (small_disk / "ballast").open("wb", buffering=0) as ballast:
        while run.poll() is None:
            try:
                ballast.write(bytes(1 << 16))
            except OSError:
                time.sleep(0.001)
    assert run.returncode != 0
    before = folder.stored()

    (small_disk / "ballast").unlink()
    folder.seisq("run")
    assert before.items() < folder.stored().items()
    same_results(folder, original)


def test_truncated_runs_and_tables_are_redone(finished, original):
    victim = finished.table("runs").fingerprint[0]
    table = finished.results / "work/q4/x2/ida/RSN725b/4.parquet"
    for path in (Store(finished.path / "results/_store").path(victim), table):
        os.truncate(path, path.stat().st_size // 2)
    finished.seisq("run")
    assert {name for name, _ in finished.stored().items() - original.stored().items()} == {victim}
    same_results(finished, original)


def test_a_second_run_in_the_same_folder_is_refused(finished, monkeypatch):
    monkeypatch.chdir(finished.path)
    with sole_run():
        assert "another `seisq run`" in finished.seisq("run", status=2)


@pytest.mark.long
def test_crashes_cost_only_their_runs_and_too_many_withhold_the_verdict(finished, original):
    lost = finished.table("runs").query("run == 4").fingerprint[:2]
    for fingerprint in lost:
        Store(finished.path / "results/_store").path(fingerprint).unlink()
    # Makes every solver process segfault as it starts.
    Path(finished.path, "sitecustomize.py").write_text(
        "import ctypes, os, sys\n"
        "def crash():\n"
        "    if 'seisq.flow' in sys.orig_argv:\n"
        "        ctypes.string_at(0)\n"
        "os.register_at_fork(after_in_child=crash)\n"
    )
    output = finished.seisq("run", "--forcerun", "ida", env={"PYTHONPATH": str(finished.path)})
    assert "Verdict withheld" in output
    assert "2 of the 16 runs of x2 are unresolved" in output
    assert (finished.table("runs").outcome == "crashed").sum() == 2
    assert finished.table("behaviour_factor").recommended.tolist() == [False]
    report = (finished.results / "report.html").read_text()
    assert "as collapse" in report
    assert "as survival" in report

    finished.seisq("run", "--forcerun", "ida")
    same_results(finished, original)
