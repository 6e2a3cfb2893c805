"""The one error that the collection raises on purpose."""

from __future__ import annotations

from typing import Any


class RbacError(Exception):
    """A failure whose message names the input, the cause and the mend. `details` join the task's result."""

    def __init__(self, message: str, **details: Any) -> None:
        super().__init__(message)
        self.details = details
