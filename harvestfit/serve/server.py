"""The server, which listens on this machine's loopback address alone."""

import errno
import logging
import secrets
from collections.abc import Callable
from pathlib import Path

from waitress import create_server

from harvestfit.errors import InputError
from harvestfit.serve.app import MOST_UPLOAD, create_app

_LOOPBACK = "127.0.0.1"


def serve(study: Path, port: int, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. ``announce`` gets the link. With port 0, any free one is taken."""
    token = secrets.token_urlsafe(24)
    app = create_app(study, token)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(app, host=_LOOPBACK, port=port, max_request_body_size=MOST_UPLOAD)
    except OSError as error:
        cause = "another program is using it" if error.errno == errno.EADDRINUSE else error.strerror
        raise InputError(
            f"--port {port}: {cause}. Give another port, or leave it out to take a free one."
        ) from None
    announce(f"http://{_LOOPBACK}:{server.effective_port}/?token={token}")
    server.run()
