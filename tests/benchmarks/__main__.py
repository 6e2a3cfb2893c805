"""./dev bench: whole runs beside the peer and the floor. It reports, and fails only if a run does the wrong thing."""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.benchmarks import neutron, opensdn, switch
from tests.benchmarks.running import Bench, Measured, side_by_side
from tests.sandbox import Sandbox


def show(name, measured):
    requests = f"{measured.requests:4} requests" if measured.requests else ""
    print(f"  {name:<34}{measured.seconds:7.2f} s {measured.peak_mb:5.0f} MB {requests}", flush=True)


def judge(name, value, unit="x", least=None, most=None):
    met = value >= least if least else value <= most
    target = f"at least {least}" if least else f"at most {most}"
    print(
        f"  -> {name}: {value:.{2 if unit == 'x' else 0}f}{unit} (target {target}{unit}): {'met' if met else 'MISSED'}"
    )


@contextmanager
def new_bench(with_neutron):
    with (
        tempfile.TemporaryDirectory() as folder,
        Sandbox.start(Path(folder, "sandbox"), neutron=with_neutron) as sandbox,
    ):
        yield Bench(sandbox, Path(folder))


def bench_neutron():
    print(f"{neutron.SHARES} Neutron shares")
    with new_bench(with_neutron=True) as bench:
        first, peer_first, again, peer_again, floor = measured = neutron.measure(bench)
    for name, run in zip(
        ("first run", "first run, peer", "converged", "converged, peer", "floor"), measured, strict=True
    ):
        show(name, run)
    judge("first run, faster than the peer", peer_first.seconds / first.seconds, least=12)
    judge("converged, faster than the peer", peer_again.seconds / again.seconds, least=25)
    judge("converged, to the floor", again.seconds / floor.seconds, most=1.5)


def bench_opensdn():
    for alike in (True, False):
        print(f"{opensdn.PROJECTS:,} projects with 20 rules each, {'all alike' if alike else 'all different'}")
        with new_bench(with_neutron=False) as bench:
            runs = opensdn.measure(bench, alike)
        for name, run in runs.items():
            show(name, run)
        converged, preview, floor = runs.values()
        judge("converged, requests", converged.requests, "", most=10)
        judge("converged, to the floor", converged.seconds / floor.seconds, most=2)
        judge("converged, memory", converged.peak_mb, " MB", most=200)
        judge("preview of one global rule, to the floor", preview.seconds / floor.seconds, most=3)
        print(f"  the preview printed {len(preview.output.splitlines())} lines")


def bench_core():
    def run(projects):
        command = [sys.executable, "-m", "tests.benchmarks.core", str(projects)]
        return Measured(*json.loads(subprocess.check_output(command)))

    print("The core alone: exact impact of one global rule, all projects different")
    small, large = side_by_side(small=lambda: run(1000), large=lambda: run(10_000)).values()
    show("1,000 projects", small)
    show("10,000 projects", large)
    judge("ten times the size, time", large.seconds / small.seconds, most=12)
    judge("ten times the size, memory", large.peak_mb / small.peak_mb, most=12)


def bench_switch():
    print("200 switch accounts")
    if os.geteuid():
        print("  NOT RUN: a disposable host needs root")
        return
    result = switch.measure()
    show("converged", Measured(result["ours"], result["ours_peak_mb"]))
    show("converged, ansible.builtin.user", Measured(result["peer"], result["peer_peak_mb"]))
    judge("converged, faster than the loop", result["peer"] / result["ours"], least=20)


BENCHES = {"neutron": bench_neutron, "opensdn": bench_opensdn, "core": bench_core, "switch": bench_switch}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(BENCHES):
        sys.exit(f"no benchmark {', '.join(sorted(unknown))}; there are {', '.join(BENCHES)}")
    for chosen in sys.argv[1:] or BENCHES:
        BENCHES[chosen]()
