"""Ansible's own checks, on the collection as it is shipped. Runs in the tools environment."""

from __future__ import annotations

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from .envs import ROOT

# These first download a script, so they cannot run offline. ruff and the direct calls below cover most of them.
ONLINE = ("ansible-doc", "changelog", "import", "pep8", "pylint", "runtime-metadata", "validate-modules", "yamllint")


def main() -> int:
    # ansible-test wants a real copy, outside any repository: through a link or in an ignored folder it checks nothing.
    with tempfile.TemporaryDirectory() as scratch:
        env = os.environ | {"ANSIBLE_COLLECTIONS_PATH": scratch, "PYTHONPATH": scratch}
        subprocess.run(["ansible-galaxy", "collection", "install", str(ROOT)], env=env, check=True, capture_output=True)
        copy = Path(scratch, "ansible_collections", "netaccess", "rbac")
        version = json.loads((copy / "MANIFEST.json").read_text())["collection_info"]["version"]
        python = f"{sys.version_info.major}.{sys.version_info.minor}"
        commands = [
            ["ansible-test", "sanity", "--python", python, *(f"--skip-test={name}" for name in ONLINE)],
            _validate_modules(copy, version),
            ["antsibull-docs", "lint-collection-docs", "--plugin-docs", "--skip-rstcheck", "."],
            ["antsibull-changelog", "lint-changelog-yaml", "--strict", "changelogs/changelog.yaml"],
        ]
        failed = 0
        for command in commands:
            done = subprocess.run(
                command, cwd=copy, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
            )
            name = Path(command[1] if command[0] == "python" else command[0]).name
            print(f"{name}: FAILED\n{done.stdout}" if done.returncode else f"{name}: ok", flush=True)
            failed += bool(done.returncode)
    return failed


def _validate_modules(copy: Path, version: str) -> list[str]:
    spec = importlib.util.find_spec("ansible_test")
    script = Path(str(spec and spec.origin)).parent / "_util/controller/sanity/validate-modules/validate.py"
    modules = sorted(str(path.relative_to(copy)) for path in copy.glob("plugins/modules/*.py"))
    collection = ["--collection", "ansible_collections/netaccess/rbac", "--collection-version", version]
    return ["python", str(script), "--arg-spec", *collection, "--plugin-type", "module", *modules]


if __name__ == "__main__":
    sys.exit(main())
