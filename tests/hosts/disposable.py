"""A throwaway Debian host with real sshd, useradd and sudo, made without a container engine. Needs root.

The host is an overlay of this machine's `/`, in namespaces of its own, with every write held in memory. It shares
the machine's network, so it reaches servers on loopback. The checkout is inside, read-only, at the same path.
When its process 1 ends, the kernel takes every process and mount with it.

    python -m tests.hosts.disposable start FOLDER    prints how to connect, as JSON
    python -m tests.hosts.disposable stop FOLDER
"""

from __future__ import annotations

import contextlib
import fcntl
import hashlib
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from devtools import envs

PACKAGES = ("openssh-server", "sudo", "python3", "gcc", "libc6-dev", "frr", "openvswitch-switch")
BOOT = Path(__file__).resolve().with_name("boot.sh")
UNSHARE = ("unshare", "--mount", "--pid", "--ipc", "--uts", "--fork", "--kill-child", "bash", str(BOOT))
# A host ends with the process that this variable names, and after LIFETIME seconds in any case.
OWNER = "DISPOSABLE_HOST_OWNER"
LIFETIME = 2 * 3600


class HostError(Exception):
    """The host could not be made."""


@dataclass(frozen=True)
class Host:
    folder: Path
    port: int
    pid: int

    @property
    def key(self) -> Path:
        """The private key that lets root in. Its public half is beside it."""
        return self.folder / "key"

    @property
    def root(self) -> Path:
        """The host's files. An absolute symbolic link under here leads out to this machine: write with `run`."""
        return Path(f"/proc/{self.pid}/root")

    @property
    def ssh_options(self) -> list[str]:
        options = ("IdentitiesOnly=yes", f"UserKnownHostsFile={self.folder}/known_hosts", "LogLevel=ERROR")
        return ["-F", "/dev/null", *(word for option in options for word in ("-o", option))]

    def run(self, script: str, *, stdin: str = "", check: bool = True) -> subprocess.CompletedProcess[str]:
        """Run a bash script as root at the host's console, which works whatever became of ssh and sudo."""
        # Once a host is gone, its pid may come to name a process of this machine.
        guarded = f"test -e /etc/ssh/disposable_key\n{script}"
        enter = ["nsenter", f"--target={self.pid}", "--mount", "--pid", "--ipc", "--uts", "bash", "-ec", guarded]
        env = {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "HOME": "/root", "LC_ALL": "C.UTF-8"}
        done = subprocess.run(enter, input=stdin, env=env, capture_output=True, text=True, timeout=300)
        if check and done.returncode:
            raise HostError(f"{script}\nexited {done.returncode}:\n{done.stdout}{done.stderr}")
        return done

    def ssh(self, user: str, *command: str, stdin: str = "") -> subprocess.CompletedProcess[str]:
        """Log in with the host's key."""
        login = ["ssh", *self.ssh_options, "-o", "BatchMode=yes", "-i", str(self.key), "-p", str(self.port)]
        return subprocess.run(
            [*login, f"{user}@127.0.0.1", *command], input=stdin, capture_output=True, text=True, timeout=120
        )

    def variables(self) -> dict[str, object]:
        """The host's inventory variables."""
        return {
            "ansible_host": "127.0.0.1",
            "ansible_port": self.port,
            "ansible_user": "root",
            "ansible_ssh_private_key_file": str(self.key),
            "ansible_ssh_common_args": " ".join(self.ssh_options),
            "ansible_control_path_dir": str(self.folder),
            "ansible_pipelining": True,
            "ansible_python_interpreter": "/usr/bin/python3",
        }


def layer() -> Path:
    """What installing PACKAGES changes, as an archive. Built once for each state of this machine's packages."""
    basis = [BOOT, *map(Path, ("/var/lib/dpkg/status", "/etc/passwd", "/etc/group"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in basis) + " ".join(PACKAGES).encode())
    cache = envs.WORK / "hosts"
    cache.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = cache / f"{digest.hexdigest()[:16]}.tar"
    with (cache / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not path.exists():
            for stale in cache.glob("*.tar"):
                stale.unlink()
            with tempfile.TemporaryDirectory() as scratch:
                command = [*UNSHARE, scratch, "install", str(cache / "partial"), *PACKAGES]
                done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
            if done.returncode:
                raise HostError(f"could not install the host's packages:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
            (cache / "partial").rename(path)
    return path


def start(folder: Path, shared: Iterable[Path] = (), owner: int | None = None) -> Host:
    """Start a host whose key and log live in `folder`. Each of `shared` is readable inside, like the checkout."""
    stop(folder)
    folder.mkdir(mode=0o700, parents=True)
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-C", "test", "-f", folder / "key"], check=True)
    # The venvs link to the Python that made them.
    visible = {path.resolve() for path in (envs.ROOT, Path(sys.base_prefix), *shared)} - {Path("/usr"), Path("/")}
    for _ in range(3):  # Another program may take the port before sshd does.
        port = _free_port()
        boot = [str(folder), "serve", str(layer()), str(port), *sorted(map(str, visible))]
        with (folder / "log").open("w") as log:
            supervisor = subprocess.Popen(
                [sys.executable, "-m", "tests.hosts.disposable", "supervise", str(owner or 0), *boot],
                cwd=envs.ROOT,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        (folder / "supervisor").write_text(f"{supervisor.pid} {_started(supervisor.pid)}")
        if _listening(supervisor, folder / "log"):
            (folder / "known_hosts").write_text(f"[127.0.0.1]:{port} {(folder / 'key.pub').read_text()}")
            return Host(folder, port, _child(_child(supervisor.pid)))
        supervisor.terminate()
        supervisor.wait()
    raise HostError(f"the host did not start:\n{(folder / 'log').read_text()}")


def stop(folder: Path) -> None:
    """End the host, if one runs, and remove its folder."""
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        pid, started = map(int, (folder / "supervisor").read_text().split())
        with _pidfd(pid) as process:
            if _started(pid) == started:  # Otherwise the number has passed to another process.
                signal.pidfd_send_signal(process, signal.SIGTERM)
                select.select([process], [], [], 60)
    if (folder / "key").exists():
        shutil.rmtree(folder)


@contextlib.contextmanager
def running(shared: Iterable[Path] = ()) -> Iterator[Host]:
    """A host for the length of a `with` block."""
    # Not pytest's tmp_path: ssh's control sockets go here, and a socket's path must be short.
    with tempfile.TemporaryDirectory(prefix="host-") as scratch:
        try:
            yield start(Path(scratch, "h"), shared, owner=os.getpid())
        finally:
            stop(Path(scratch, "h"))


def _supervise(owner: int, boot: list[str]) -> None:
    """Keep a host until it is stopped, its owner ends or its time is up. Returns once all of it is gone."""
    watched = [os.pidfd_open(owner)] if owner else []
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    host = subprocess.Popen([*UNSHARE, *boot])
    try:
        select.select([os.pidfd_open(host.pid), *watched], [], [], LIFETIME)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        try:
            os.kill(_child(host.pid), signal.SIGKILL)
        except (HostError, ProcessLookupError):
            host.kill()
        host.wait()


def _listening(supervisor: subprocess.Popen[bytes], log: Path) -> bool:
    deadline = time.monotonic() + 120
    while supervisor.poll() is None and time.monotonic() < deadline:
        if "Server listening" in log.read_text():
            return True
        time.sleep(0.05)
    return False


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _stat(pid: int | str) -> list[str]:
    """The fields of /proc/PID/stat that follow the command's name."""
    return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()


def _started(pid: int) -> int:
    return int(_stat(pid)[19])


def _child(parent: int) -> int:
    for pid in filter(str.isdigit, os.listdir("/proc")):
        with contextlib.suppress(OSError):
            if int(_stat(pid)[1]) == parent:
                return int(pid)
    raise HostError(f"process {parent} has no child")


@contextlib.contextmanager
def _pidfd(pid: int) -> Iterator[int]:
    descriptor = os.pidfd_open(pid)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def main(job: str, argument: str, *rest: str) -> None:
    if job == "start":
        host = start(Path(argument).resolve(), owner=int(os.environ.get(OWNER, 0)))
        print(json.dumps({"address": "127.0.0.1", "port": host.port, "user": "root", "identity_file": str(host.key)}))
    elif job == "stop":
        stop(Path(argument).resolve())
    elif job == "supervise":
        _supervise(int(argument), list(rest))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
