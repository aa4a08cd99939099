"""Snakemake's link to Slurm: `submit LOG THREADS MEMORY_MB MINUTES SCRIPT`, and `status JOB`."""

import json
import subprocess
import sys
from pathlib import Path

FAILED = {"BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",
          "SPECIAL_EXIT", "TIMEOUT"}
REMEDIES = {"TIMEOUT": " Raise its 'minutes' under 'resources'.",
            "OUT_OF_MEMORY": " Raise its 'memory_mb' under 'resources'."}


def submit(log: str, threads: str, memory_mb: str, minutes: str, script: str) -> str:
    folder = Path(log).resolve().parent
    options = json.loads((folder / "job.json").read_text(encoding="utf-8"))["sbatch"]
    output = str(folder).replace("%", "%%") + "/slurm-%j.txt"
    answer = subprocess.run(
        ["sbatch", "--parsable", f"--job-name={folder.parent.name}.{folder.name}", "--nodes=1", "--ntasks=1",
         f"--cpus-per-task={threads}", f"--mem={memory_mb}", f"--time={minutes}", f"--output={output}", *options,
         script], stdout=subprocess.PIPE, text=True)
    if answer.returncode != 0:
        sys.exit(f"Slurm refused {folder.parent.name}/{folder.name}. Check 'resources' and 'sbatch' in the config.")
    return answer.stdout.strip().split(";")[0]


def status(job: str) -> str:
    """Asks squeue, since not every cluster keeps accounts."""
    answer = subprocess.run(["squeue", "--noheader", "--states=all", "--format=%T %r", f"--jobs={job}"],
                            capture_output=True, text=True)
    if answer.returncode != 0 and "Invalid job id" not in answer.stderr:
        print(f"Slurm does not answer, so job {job} counts as running: {answer.stderr.strip()}", file=sys.stderr)
        return "running"
    state, _, reason = answer.stdout.strip().partition(" ")
    if state in ("", "COMPLETED"):
        return "success"  # Of a job that Slurm has forgotten too: Snakemake fails it unless its output is there.
    if state == "PENDING" and reason == "PartitionTimeLimit":
        subprocess.run(["scancel", job])
        print(f"Slurm job {job} would never start: its partition allows less time. Lower its 'minutes' under "
              "'resources', or choose another partition in 'sbatch'.", file=sys.stderr)
        return "failed"
    if state in FAILED:
        print(f"Slurm job {job} ended as {state}.{REMEDIES.get(state, '')}", file=sys.stderr)
        return "failed"
    return "running"


if __name__ == "__main__":
    print(submit(*sys.argv[2:]) if sys.argv[1] == "submit" else status(sys.argv[2]))
