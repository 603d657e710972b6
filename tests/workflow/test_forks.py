"""A forked job must behave as a new process does, and end with whatever started it."""

import contextlib
import json
import os
import shlex
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest

from seisq.flow.forks import stand_in
from seisq.storage.bundle import ROOT
from workflow.driver import Folder, heed_interrupts, pendulum_study, replace_in, same_results

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its jobs")

RUN = """
import sys, numpy.random
{before}
from seisq.flow import forks
with forks.prepared():
    print(forks.python(local=True), forks.python(local=False), sep="\\n", flush=True)
    sys.stdin.read()
"""
JOB = """
import json, os, sys, tempfile, numpy.random
import seisq.risk.rates
never_closed = open("kept", "w")
never_closed.write("all of it")
seen = {
    "arguments": sys.argv[2:],
    "folder": os.getcwd(),
    "environment": dict(os.environ),
    "scratch": tempfile.gettempdir(),
    "input": sys.stdin.read(),
    "descriptors": len(os.listdir("/proc/self/fd")),
    "forked": "seisq.flow.forks" in sys.modules,
    "edited": hasattr(seisq.risk.rates, "EDITED"),
    "random": numpy.random.rand(),
}
print(json.dumps(seen))
print("aside", file=sys.stderr)
sys.exit(3)
"""
WAITING = """
import os, time
try:
    print(os.getpid(), flush=True)
    time.sleep(600)
finally:
    time.sleep(0.2)
    open("cleared", "w").close()
"""
ORDER = json.dumps({"step": "seisq.risk.rates"})


@contextlib.contextmanager
def run_under_way(env=None, before=""):
    """A process with its forks. ``local`` and ``remote`` are what jobs call for Python."""
    with subprocess.Popen(
        [sys.executable, "-c", RUN.format(before=before)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | (env or {}),
        process_group=0,
        preexec_fn=heed_interrupts,
    ) as run:
        run.local, run.remote = (shlex.split(run.stdout.readline()) for _ in range(2))
        yield run


def seen_by_job(python, folder, *arguments, env=None):
    (folder / "job.py").write_text(JOB)
    done = subprocess.run(
        [*python, "-m", "job", ORDER, *arguments],
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder), "ODD": "ä\udcff\n"} | (env or {}),
        input="typed",
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (3, "aside\n")
    assert (folder / "kept").read_text() == "all of it"
    return json.loads(done.stdout)


@contextlib.contextmanager
def waiting_job(run, folder):
    (folder / "job.py").write_text(WAITING)
    with subprocess.Popen(
        [*run.local, "-m", "job", ORDER],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        process_group=run.pid,
        preexec_fn=heed_interrupts,
    ) as starter:
        job = psutil.Process(int(starter.stdout.readline()))
        assert job.pid != starter.pid
        try:
            yield starter, job
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                job.kill()


def ends(process):
    """An orphan may stay a zombie, where nothing reaps it."""
    with contextlib.suppress(psutil.NoSuchProcess):
        for _ in range(600):
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
            time.sleep(0.05)
        return False
    return True


def test_a_fork_sees_what_a_new_process_does(tmp_path):
    arguments = ["", "two words", "$HOME 'ö'", *map(str, range(30_000))]
    with run_under_way() as run:
        assert run.remote == [sys.executable]
        seen = [
            seen_by_job(own, tmp_path, *arguments) for own in (run.local, run.local, run.remote)
        ]
    assert [own.pop("forked") for own in seen] == [True, True, False]
    assert len({own.pop("random") for own in seen}) == 3
    assert seen[0] == seen[1] == seen[2]
    assert run.returncode == 0


def test_a_job_and_its_stand_in_end_together(tmp_path):
    with run_under_way() as run:
        with waiting_job(run, tmp_path) as (starter, job):
            job.kill()
            assert starter.wait() == 128 + signal.SIGKILL
        with waiting_job(run, tmp_path) as (starter, job):
            starter.kill()
            assert ends(job)


def test_a_job_whose_end_cannot_be_told_has_failed(tmp_path):
    with run_under_way() as run, waiting_job(run, tmp_path) as (starter, job):
        job.parent().kill()
        assert starter.wait() == 1
        assert b"was killed" in starter.stderr.readline()


def test_ctrl_c_lets_a_job_clear_up(tmp_path):
    with run_under_way() as run, waiting_job(run, tmp_path) as (starter, _):
        family = psutil.Process(run.pid).children(recursive=True)
        os.killpg(run.pid, signal.SIGINT)
        assert starter.wait() == 130
        assert all(map(ends, family))
    assert (tmp_path / "cleared").exists()


def test_a_job_that_missed_the_interrupt_is_told(tmp_path):
    with run_under_way() as run, waiting_job(run, tmp_path) as (starter, _):
        starter.send_signal(signal.SIGINT)
        assert starter.wait() == 130
    assert (tmp_path / "cleared").exists()


def test_a_closed_input_becomes_an_empty_one():
    program = RUN.format(before="").replace("sys.stdin.read()", "print(open(0).read() == '')")
    said = subprocess.check_output([sys.executable, "-c", program], preexec_fn=lambda: os.close(0))
    assert said.endswith(b"True\n")


def test_the_forks_end_with_a_killed_run_and_jobs_go_on_alone(tmp_path):
    with run_under_way() as run:
        forks = psutil.Process(run.pid).children()
        run.kill()
        assert len(forks) == 2
        assert all(map(ends, forks))
    assert not seen_by_job(run.local, tmp_path)["forked"]


def test_no_job_runs_code_that_has_since_been_edited(tmp_path):
    env = Folder(tmp_path).edited_package(lambda _: None)
    with run_under_way(env) as run:
        assert seen_by_job(run.local, tmp_path, env=env)["forked"]
        with (tmp_path / "site/seisq/risk/rates.py").open("a") as source:
            source.write("EDITED = True\n")
        assert seen_by_job(run.local, tmp_path, env=env)["edited"]


def test_without_sockets_jobs_are_new_processes():
    refusal = "import socket\nsocket.socket.bind = lambda *_: open('/nowhere/to/bind')"
    with run_under_way(before=refusal) as run:
        assert run.local == [sys.executable]
    assert run.returncode == 0


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can be another user")
def test_another_user_gets_no_job_run(tmp_path):
    (tmp_path / "job.py").write_text("open('ran', 'w').close()")
    with run_under_way() as run, contextlib.chdir(tmp_path):
        for user in (65534, 0):
            with socket.socket(socket.AF_UNIX) as server, contextlib.suppress(ConnectionError):
                os.seteuid(user)
                try:
                    server.connect(f"\0{run.local[-1]}")
                finally:
                    os.seteuid(0)
                stand_in.send(server, ["-m", "job", ORDER], [0, 1, 2])
                server.recv(64)
            assert (tmp_path / "ran").exists() == (user == 0)


def test_a_study_is_the_same_with_forks_and_without(tmp_path):
    folders = []
    for name in ("forked", "plain"):
        (tmp_path / name).mkdir()
        folders.append(folder := pendulum_study(tmp_path / name))
        said = "import sys\nprint('forked:', 'seisq.cli.run' in sys.modules)\nMASS, HEIGHT ="
        replace_in(folder.path / "pendulum.py", "MASS, HEIGHT =", said)
    forked, plain = folders
    snakemake = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "--cores", "1"]
    forked.seisq("run")
    subprocess.run(snakemake, cwd=plain.path, check=True)
    same_results(forked, plain)
    for folder in folders:
        log = (folder.results / "logs/q4/own/design.log").read_text()
        assert f"forked: {folder is forked}" in log
    assert b"Nothing to be done" in subprocess.check_output(
        [*snakemake, "-n"], cwd=forked.path, stderr=subprocess.STDOUT
    )
