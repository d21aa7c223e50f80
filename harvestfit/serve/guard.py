"""Who may ask: only a browser that has the token, and only for a page of this very server."""

import hashlib
import secrets

from flask import Flask, Response, abort, request

_OWN_HOSTS = ("127.0.0.1", "localhost")


def cookie_name(purpose: str, token: str) -> str:
    """Return a name for one server's cookie. A browser shares cookies between a host's ports."""
    return f"harvestfit-{purpose}-{hashlib.sha256(token.encode()).hexdigest()[:8]}"


def protect(app: Flask, token: str) -> None:
    """Refuse every other request. The link's token is then kept in a cookie.

    A foreign ``Host`` is how another site's name is pointed at this machine, and a foreign
    ``Origin`` is how its page sends a form here.
    """
    cookie = cookie_name("token", token)

    def is_token(given: str) -> bool:
        return secrets.compare_digest(given.encode(), token.encode())

    @app.before_request
    def refuse_strangers() -> None:
        host, port = request.headers.get("Host"), request.environ["SERVER_PORT"]
        own = [f"{name}:{port}".removesuffix(":80") for name in _OWN_HOSTS]
        given = request.args.get("token", ""), request.cookies.get(cookie, "")
        is_own = host in own and request.headers.get("Origin") in (None, f"http://{host}")
        if not is_own or not any(map(is_token, given)):
            abort(403)

    @app.after_request
    def finish(response: Response) -> Response:
        if response.status_code != 403 and is_token(request.args.get("token", "")):
            response.set_cookie(cookie, token, httponly=True, samesite="Lax")
        response.headers.update(
            {
                "Cache-Control": "no-store",
                "Content-Security-Policy": "frame-ancestors 'none'",
                "Referrer-Policy": "same-origin",
                "X-Content-Type-Options": "nosniff",
            }
        )
        return response
