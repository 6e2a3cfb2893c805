"""The commands of ./dev."""

from __future__ import annotations

import os

from .envs import environ


def main(argv: list[str]) -> int:
    os.execvpe(argv[1], argv[1:], environ())
