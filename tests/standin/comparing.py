"""Compare a reply with a recorded one, allowing only for what a server chooses: its ids and its clock."""

import json
import re

CHOSEN_ID = re.compile(r"\b(?!0000)[0-9a-f]{8}-?[0-9a-f]{4}-?4[0-9a-f]{3}-?[0-9a-f]{4}-?[0-9a-f]{12}\b")
TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}Z?")
# These repeat an object's uuid as two numbers.
HALVES = re.compile(r'(?<=slong": )\d+')


class Translation:
    """What the stand-in calls each id and time of the recording. An id's first pairing binds all later ones."""

    def __init__(self):
        self._ours = {}

    def pair(self, recorded, ours):
        self._ours.setdefault(recorded, ours)
        if CHOSEN_ID.fullmatch(recorded):
            self._ours.setdefault(recorded.replace("-", ""), ours.replace("-", ""))

    def __call__(self, recorded):
        text = json.dumps(recorded)
        for pattern in (CHOSEN_ID, TIME):
            text = pattern.sub(lambda match: self._ours.get(match[0], match[0]), text)
        return json.loads(text)

    def comparable(self, recorded, ours):
        """The two bodies, equal if they agree."""
        texts = [json.dumps(body, sort_keys=True) for body in (recorded, ours)]
        for pattern in (CHOSEN_ID, TIME):
            for pair in zip(*map(pattern.findall, texts), strict=False):
                self.pair(*pair)
        return [json.loads(HALVES.sub("0", TIME.sub("TIME", json.dumps(body)))) for body in (self(recorded), ours)]
