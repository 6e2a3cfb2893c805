"""Set up and serve Neutron from the current folder. Arguments: PORT REQUEST_LOG."""

import sys

from tests.sandbox import serving


def main(port, request_log):
    serving.begin()
    del sys.argv[1:]  # Neutron parses them on import.
    create_tables()
    from neutron.wsgi.api import application

    serving.serve(serving.recorded(serving.one_at_a_time(application), "neutron", request_log), int(port))


def create_tables():
    """Neutron's migrations do not run on SQLite."""
    import sqlalchemy
    from neutron.db.migration.models import head

    with sqlalchemy.create_engine("sqlite:///db.sqlite").begin() as connection:
        connection.exec_driver_sql("PRAGMA synchronous = OFF")
        head.get_metadata().create_all(connection, checkfirst=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
