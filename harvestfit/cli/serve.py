"""``harvestfit serve``: the study in a browser."""

import sys
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from harvestfit.errors import InputError


def serve(
    folder: Annotated[Path, typer.Option("--dir", help="The study folder, old or new.")] = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, help="By default, any free one.")] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
) -> None:
    """Open the study in a browser, on this machine alone."""
    from harvestfit.serve.server import serve as run_server

    if folder.exists() and not folder.is_dir():
        raise InputError(f"--dir {folder}: this is a file, not a folder. Give the study's folder.")

    def announce(link: str) -> None:
        print(link, flush=True)
        print("Open that link in a browser. Ctrl-C stops the server.", file=sys.stderr)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()

    run_server(folder, port, announce)
