"""Writes each task's result to a file, so that tests can read results as well as the output."""

import json
import os

from ansible.plugins.callback import CallbackBase


class CallbackModule(CallbackBase):
    CALLBACK_VERSION = 2.0
    CALLBACK_TYPE = "aggregate"
    CALLBACK_NAME = "record"

    def _record(self, result, failed):
        values = dict(getattr(result, "result", None) or result._result)
        values["warnings"] = [str(warning) for warning in values.get("warnings", ())]
        with open(os.environ["RECORD_FILE"], "a") as record:
            print(json.dumps({**values, "failed": failed}, default=str), file=record)

    def v2_runner_on_ok(self, result):
        self._record(result, False)

    def v2_runner_on_failed(self, result, ignore_errors=False):
        self._record(result, True)
