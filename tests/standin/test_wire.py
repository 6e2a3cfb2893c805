"""The recorded HTTP exchanges, replayed in order against one stand-in."""

import pytest

from tests.sandbox.opensdn.store import Store
from tests.standin import fakes
from tests.standin.comparing import Translation
from tests.support.recordings import load

EXCHANGES = load("wire.json")
NO_ROUTE = "the collection does not use the prop-collection routes, so they are not served"
LEFT_OUT = {
    "prop-collection-update entries": NO_ROUTE,
    "prop-collection-update perms2": NO_ROUTE,
    "prop-collection-get entries": NO_ROUTE,
    "prop-collection-update annotations": NO_ROUTE,
    "read annotations": "it reads what prop-collection-update wrote",
    "d2 domain share after restart": "the recording forced the resync of an upgrade, which a plain restart skips",
}
# The real server gives the rows that it has cached first, so only here is their order not compared.
ANY_ORDER = "list detail"


def restarted(store, command_line):
    words = command_line.replace("--multi_tenancy", "").split()  # It counts only where there is no aaa_mode.
    return fakes.start(store, **{key.lstrip("-"): value for key, value in zip(words[::2], words[1::2], strict=True)})


@pytest.fixture(scope="module")
def replayed(tmp_path_factory):
    """For each exchange, what was recorded and what the stand-in answered."""
    journal = tmp_path_factory.mktemp("wire") / "data.jsonl"
    api = fakes.start(Store(journal), **load("wire_identities.json")["server"])
    ours, results = Translation(), []
    for exchange in EXCHANGES:
        if "restart_before" in exchange:
            api = restarted(Store(journal), exchange["restart_before"])
        request = ours([exchange["method"], exchange["path"], exchange["body"], exchange.get("headers", {})])
        reply = fakes.send(api, exchange["as"], *request)
        bodies = [exchange["response"], reply.body]
        recorded_body, body = ours.comparable(*(map(by_name, bodies) if exchange["name"] == ANY_ORDER else bodies))
        recorded = summary(exchange["status"], exchange["response_headers"], recorded_body, "truncated" in exchange)
        results.append((recorded, summary(reply.status, reply.headers, body, reply.cut_off)))
    return results


def by_name(body):
    return sorted(body["api-access-lists"], key=lambda row: row["api-access-list"]["fq_name"])


def summary(status, headers, body, cut_off):
    return status, headers.get("Content-Type"), "ETag" in headers, cut_off, body


@pytest.mark.parametrize(
    "index", [pytest.param(i, id=each["name"]) for i, each in enumerate(EXCHANGES) if each["name"] not in LEFT_OUT]
)
def test_the_stand_in_answers_as_recorded(replayed, index):
    recorded, answered = replayed[index]
    assert answered == recorded


def test_only_exchanges_that_differ_are_left_out(replayed):
    differing = {each["name"] for each, (recorded, ours) in zip(EXCHANGES, replayed, strict=True) if recorded != ours}
    assert differing >= LEFT_OUT.keys()
