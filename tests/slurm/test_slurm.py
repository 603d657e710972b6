"""Needs a SLURM to submit to: `make test-slurm`."""

import os
import subprocess
import sys
import time

import pandas as pd

from workflow.driver import Folder, same_results

TWO_TRIALS = {
    "q": {"start": 4, "min": 2, "max_iterations": 2},
    # SLURM gets one job for each record all the same.
    "ida": {"runs": 4, "runs_per_job": 2},
}


def queue(states, form):
    command = ["squeue", "--noheader", "--me", f"--states={states}", f"--format={form}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


def job_under_way(folder):
    """The id of a running IDA job of ours that has stored a run, and not yet all of them."""
    for line in queue("running", "%i|%k|%Z"):
        job, comment, workplace = line.split("|")
        for log in folder.results.glob("logs/q4/x2/ida/*/4.log"):
            ours = workplace == str(folder.path) and log.parent.name in comment
            if ours and 0 < log.read_text().count("analysed") < 3:
                return job, log
    return None


def test_slurm_gives_the_workstations_tables_though_a_job_is_cancelled(tmp_path):
    cluster = Folder(tmp_path / "on slurm").configure(**TWO_TRIALS)
    command = [sys.executable, "-m", "seisq", "run", "--slurm"]
    command += ["--slurm-init-seconds-before-status-checks", "3"]
    often = os.environ | {"SEISQ_PROGRESS_SECONDS": "2"}
    with (
        (tmp_path / "output").open("w") as output,
        subprocess.Popen(command, cwd=cluster.path, stdout=output, stderr=output, env=often) as run,
    ):
        while not (found := job_under_way(cluster)):
            assert run.poll() is None, (tmp_path / "output").read_text()
            time.sleep(0.05)
        job, log = found
        subprocess.run(["scancel", job], check=True)
        before = cluster.stored()
    said = (tmp_path / "output").read_text()
    assert run.returncode == 0, said
    assert "analyses done" in said
    assert before.items() < cluster.stored().items()
    assert "reused" in log.read_text()

    jobs = [line.split("|") for line in queue("all", "%i|%T|%k|%l|%m|%Z")]
    jobs = pd.DataFrame(jobs, columns=["id", "state", "comment", "time", "memory", "folder"])
    jobs = jobs[jobs.folder == str(cluster.path)].set_index("id")
    # For each q a pushover and four records, and the retry.
    assert jobs.state.value_counts().to_dict() == {"COMPLETED": 10, "CANCELLED": 1}
    retry = jobs[(jobs.comment == jobs.comment[job]) & (jobs.state == "COMPLETED")].iloc[0]
    assert int(retry.time.split(":")[0]) == 2 * int(jobs.time[job].split(":")[0])
    assert int(retry.memory.rstrip("M")) == 2 * int(jobs.memory[job].rstrip("M"))

    workstation = Folder(tmp_path / "workstation").configure(**TWO_TRIALS)
    workstation.seisq("run")
    assert len(cluster.table("behaviour_factor")) == 2
    same_results(cluster, workstation)
