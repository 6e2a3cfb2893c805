"""Serve the stand-in from contrail-api.conf and contrail-keystone-auth.conf."""

import argparse
import logging
from pathlib import Path

from tests.sandbox import serving
from tests.sandbox.opensdn.app import Api
from tests.sandbox.opensdn.settings import Settings
from tests.sandbox.opensdn.store import Store


def main():
    serving.begin()
    parser = argparse.ArgumentParser(prog="python -m tests.sandbox.opensdn", description=__doc__)
    parser.add_argument("--conf-file", "--conf_file", action="append", required=True, help="a later file wins")
    parser.add_argument("--data-file", type=Path, help="keep the objects here; otherwise they end with the process")
    parser.add_argument("--request-log", type=Path, help="append a line for each request")
    args = parser.parse_args()
    logging.basicConfig(level=logging.WARNING)

    settings = Settings.read(args.conf_file)
    keystone = None
    if settings.auth == "keystone":
        from tests.sandbox.opensdn.keystone import Keystone

        keystone = Keystone(settings.keystone)
    app = Api(settings, Store(args.data_file), keystone)
    if args.request_log:
        app = serving.recorded(app, "opensdn", args.request_log)
    serving.serve(app, settings.listen_port, settings.listen_ip_addr)


if __name__ == "__main__":
    main()
