"""Detached server processes, each known by the pid file in its own folder."""

from __future__ import annotations

import contextlib
import os
import signal
import socket
import subprocess
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from devtools import envs

HOST = "127.0.0.1"
START_SECONDS = 240
STOP_SECONDS = 30

# A Popen that is collected while its process runs gives a ResourceWarning.
_children: dict[int, subprocess.Popen[bytes]] = {}


class SandboxError(envs.DevError):
    """The sandbox could not do what was asked."""


@dataclass(frozen=True)
class Server:
    folder: Path
    port: int
    arguments: Sequence[str]
    """What follows `python -m`."""
    environ: Mapping[str, str] = field(default_factory=dict)
    pythonpath: Sequence[Path] = ()
    holds: Sequence[socket.socket] = ()
    """Port reservations that last as long as the process."""


def reserve_port() -> socket.socket:
    """A bound socket that never listens: a server can still bind its port, but the kernel offers it to nobody else."""
    reservation = socket.socket()
    reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    reservation.bind((HOST, 0))
    return reservation


def start(servers: Sequence[Server]) -> None:
    """Start all of the servers side by side, or none of them."""
    python = envs.venv("sandbox") / "bin" / "python"
    started = []
    with contextlib.ExitStack() as cleanup:
        # A server exits if this pipe closes before it has read a byte, so even a killed starter leaves nothing.
        lifeline, release = os.pipe()
        cleanup.callback(os.close, lifeline)
        cleanup.callback(os.close, release)
        try:
            for server in servers:
                started.append(_spawn(python, server, lifeline))
            _await_ports(dict(zip(started, servers, strict=True)))
            os.write(release, b"." * len(servers))
        except BaseException:
            stop(server.folder for server in servers)
            raise


def _spawn(python: Path, server: Server, lifeline: int) -> subprocess.Popen[bytes]:
    environ = {
        **envs.clean_environ(),
        "PYTHONPATH": os.pathsep.join(map(str, [envs.ROOT, *server.pythonpath])),
        "PYTHONUNBUFFERED": "1",
        "SANDBOX_LIFELINE": "1",
        "no_proxy": HOST,
        **server.environ,
    }
    with (server.folder / "log").open("wb") as log:
        child = subprocess.Popen(
            [str(python), "-m", *server.arguments],
            cwd=server.folder,
            env=environ,
            stdin=lifeline,
            stdout=log,
            stderr=log,
            pass_fds=[reservation.fileno() for reservation in server.holds],
            start_new_session=True,
        )
    _children[child.pid] = child
    (server.folder / "pid").write_text(f"{child.pid} {_birth(child.pid)}\n")
    return child


def _await_ports(waiting: dict[subprocess.Popen[bytes], Server]) -> None:
    deadline = time.monotonic() + START_SECONDS
    while waiting:
        time.sleep(0.03)
        for child, server in list(waiting.items()):
            if child.poll() is not None:
                raise _failure(server, f"exited with status {child.returncode}")
            if _listens(server.port):
                del waiting[child]
            elif time.monotonic() > deadline:
                raise _failure(server, f"did not listen within {START_SECONDS} s")


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _failure(server: Server, what: str) -> SandboxError:
    log = server.folder / "log"
    tail = "\n".join(log.read_text(errors="replace").splitlines()[-25:])
    return SandboxError(f"The sandbox's {server.folder.name} {what}. The end of {log}:\n{tail}")


def _birth(pid: int) -> str | None:
    """What tells a live process from any other that has had, or will have, its pid."""
    try:
        state, *fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return None
    threads, started = fields[16], fields[18]
    # The main thread turns zombie while the others may still hold the port.
    if state in "ZX" and int(threads) <= 1:
        return None
    return f"{Path('/proc/sys/kernel/random/boot_id').read_text().strip()}/{started}"


def running(folder: Path) -> int | None:
    """The pid of the folder's server, if that very process still runs."""
    try:
        pid, birth = (folder / "pid").read_text().split()
        return int(pid) if _birth(int(pid)) == birth else None
    except (OSError, ValueError):
        return None


def stop(folders: Iterable[Path]) -> None:
    """End the folders' servers and wait until they are gone. None has anything to save, so SIGKILL will do."""
    pids = {folder: running(folder) for folder in folders}
    for pid in filter(None, pids.values()):
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    deadline = time.monotonic() + STOP_SECONDS
    for folder, pid in pids.items():
        while running(folder):
            if time.monotonic() > deadline:
                raise SandboxError(f"The sandbox's {folder.name} (pid {pid}) outlived SIGKILL by {STOP_SECONDS} s")
            time.sleep(0.01)
        if pid in _children:
            _children.pop(pid).wait()
        (folder / "pid").unlink(missing_ok=True)
