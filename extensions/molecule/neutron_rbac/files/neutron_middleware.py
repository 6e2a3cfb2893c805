"""Stands at the OpenSDN plugin's import path, and says in each reply whether it saw the user's token."""


def token_factory(global_conf, **local_conf):
    def wrap(app):
        def filtered(environ, start_response):
            seen = ("X-User-Token-Seen", "yes" if environ.get("HTTP_X_AUTH_TOKEN") else "no")
            return app(environ, lambda status, headers, *rest: start_response(status, [*headers, seen], *rest))

        return filtered

    return wrap
