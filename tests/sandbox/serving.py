"""What the three server processes have in common."""

import gc
import json
import os
import threading

from cheroot import wsgi


def begin():
    """Call before the slow imports."""
    # Collecting garbage while thousands of modules load only costs time.
    gc.disable()
    if os.environ.get("SANDBOX_LIFELINE"):
        threading.Thread(target=_exit_unless_released, daemon=True).start()


def _exit_unless_released():
    if not os.read(0, 1):
        os._exit(1)


def one_at_a_time(app):
    """SQLite takes one writer, and OpenStack answers "database is locked" with long back-offs."""
    lock = threading.Lock()

    def serialized(environ, start_response):
        with lock:
            body = app(environ, start_response)
            try:
                return [b"".join(body)]
            finally:
                if hasattr(body, "close"):
                    body.close()

    return serialized


def recorded(app, service, path):
    log = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)

    def recording(environ, start_response):
        method, uri, agent = environ["REQUEST_METHOD"], environ["REQUEST_URI"], environ.get("HTTP_USER_AGENT", "")

        def record(status, *rest):
            # One write in append mode, so that lines from several processes never mix.
            os.write(log, json.dumps([service, method, uri, int(status[:3]), agent]).encode() + b"\n")
            return start_response(status, *rest)

        return app(environ, record)

    return recording


def serve(app, port, host="127.0.0.1"):
    """Listen, which tells the starter that the server is ready, and never return."""
    gc.freeze()
    gc.enable()
    # An idle connection is never dropped, because a client could be reusing it at that moment.
    server = wsgi.Server((host, port), app, numthreads=24, request_queue_size=256, timeout=24 * 3600)
    server.keep_alive_conn_limit = None
    server.nodelay = True
    server.safe_start()
