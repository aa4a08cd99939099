"""A real Slurm of one node on loopback, which shares nothing with any Slurm or MUNGE that the system runs."""

import ipaddress
import os
import shutil
import socket
import subprocess
import time
import unittest
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

PATH = os.environ.get("PATH", "") + ":/usr/sbin"
SETTINGS = """
ClusterName=test
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
SlurmUser=root
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
KillWait=1
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname={host} NodeAddr={address} CPUs=2 RealMemory=8000
PartitionName=main Nodes=node Default=YES MaxTime=600 State=UP
PartitionName=brief Nodes=node MaxTime=1 State=UP
"""


def wait_until(holds: Callable[[], object], what: str, looks: int = 3000) -> None:
    for _ in range(looks):
        if holds():
            return
        time.sleep(0.2)
    raise TimeoutError(f"Waited in vain for {what}.")


def loopback_address() -> str:
    """Skips the test where Slurm cannot run, or would listen on a network."""
    for program in ("munged", "slurmctld", "slurmd", "sbatch"):
        if shutil.which(program, path=PATH) is None:
            raise unittest.SkipTest(f"{program} is not installed.")
    if os.geteuid() != 0:
        raise unittest.SkipTest("slurmd needs root.")
    try:
        address = socket.gethostbyname(socket.gethostname())
    except OSError:
        raise unittest.SkipTest("Slurm listens on the host name's address, and it has none.") from None
    if not ipaddress.ip_address(address).is_loopback:
        raise unittest.SkipTest(f"Slurm listens on the host name's address, and {address} is not loopback.")
    return address


def free_ports(address: str) -> list[int]:
    with socket.create_server((address, 0)) as first, socket.create_server((address, 0)) as second:
        return [first.getsockname()[1], second.getsockname()[1]]


def stop(daemon: subprocess.Popen[bytes]) -> None:
    daemon.terminate()
    try:
        daemon.wait(30)
    except subprocess.TimeoutExpired:
        daemon.kill()
        daemon.wait()


class Slurm:
    def __init__(self, settings: Path) -> None:
        self.environment = {"SLURM_CONF": str(settings), "PATH": PATH}

    def ask(self, *command: str) -> str:
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout.strip()

    def cancel_all(self) -> None:
        self.ask("scancel", "--user=root")
        wait_until(lambda: not self.ask("squeue", "--noheader"), "the jobs to end", 300)


@contextmanager
def one_node_slurm() -> Iterator[Slurm]:
    address = loopback_address()
    with ExitStack() as cleanup:
        # munged wants a socket with a short path, which everyone can reach.
        folder = Path(cleanup.enter_context(TemporaryDirectory(prefix="slurm-", dir="/tmp")))
        folder.chmod(0o755)
        for name in ("state", "spool"):
            (folder / name).mkdir()
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "slurm.conf").write_text(SETTINGS.format(
            host=socket.gethostname().split(".")[0], address=address, ports=free_ports(address), folder=folder))
        slurm = Slurm(folder / "slurm.conf")
        log = cleanup.enter_context(open(folder / "log", "w"))
        daemons = []

        def start(*command: str) -> None:
            # setpriv ends the daemon with this process, even if that is killed.
            daemons.append(subprocess.Popen(["setpriv", "--pdeathsig", "TERM", *command], env=slurm.environment,
                                            stdout=log, stderr=log))
            cleanup.callback(stop, daemons[-1])

        def once_started(holds: Callable[[], object]) -> None:
            wait_until(lambda: any(each.poll() is not None for each in daemons) or holds(), "Slurm to start", 600)
            if any(each.poll() is not None for each in daemons):
                raise RuntimeError("Slurm did not start:\n" + (folder / "log").read_text())

        start("munged", "--foreground", f"--socket={folder}/munge.socket", f"--key-file={folder}/munge.key",
              f"--pid-file={folder}/munge.pid", f"--seed-file={folder}/munge.seed")
        once_started((folder / "munge.socket").exists)
        start("slurmctld", "-D", "-c")
        start("slurmd", "-D", "-N", "node")
        once_started(lambda: slurm.ask("sinfo", "--noheader", "--format=%t") == "idle")
        cleanup.callback(slurm.cancel_all)
        yield slurm
