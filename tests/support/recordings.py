"""Recordings of the real OpenSDN config API; tests/data/recordings/README.md describes them."""

import json
import lzma
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "data" / "recordings"


@cache
def load(name):
    text = lzma.decompress((FOLDER / f"{name}.xz").read_bytes()).decode()
    return [json.loads(line) for line in text.splitlines()] if name.endswith(".jsonl") else json.loads(text)
