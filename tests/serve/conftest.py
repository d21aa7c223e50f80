"""A study behind the pages, with a client in this process or a server in one of its own."""

import html
import io
import re
import subprocess
import sys
from contextlib import contextmanager

import pytest

from harvestfit.serve.app import create_app
from harvestfit.study.background import Runner


@pytest.fixture
def study(tmp_path):
    folder = tmp_path / "my study"
    folder.mkdir()
    (folder / "study.toml").write_text("[sampler]\ness = 400\n", encoding="utf-8")
    return folder


class Visitor:
    """Fills in the forms as a browser would, and keeps the page that came back."""

    def __init__(self, client):
        self.client = client
        self.open("/?token=secret")

    def _show(self, response):
        self.status, self.html = response.status_code, response.text
        self.address = response.request.full_path
        body = re.sub(r"<(style|script)>.*?</\1>", "", self.html, flags=re.DOTALL)
        self.text = html.unescape(re.sub(r"<[^>]*>", " ", body))
        return self

    def open(self, address):
        return self._show(self.client.get(address, follow_redirects=True))

    def post(self, address, **values):
        return self._show(self.client.post(address, data=values, follow_redirects=True))

    def values(self, name):
        found = re.findall(rf'name="{re.escape(name)}" value="([^"]*)"', self.html)
        return [html.unescape(value) for value in found]

    def drop(self, *paths, **values):
        files = [(io.BytesIO(path.read_bytes()), path.name) for path in paths]
        self.post("/add/", files=files, **values)
        self.draft = self.address.partition("?")[0]
        return self

    def confirm(self, **values):
        usual = {"stamp": self.values("stamp")[-1], "only": self.values("only")}
        return self.post(self.draft, **usual | values)

    def submit(self, **values):
        """Send the page's form to the page's own address."""
        usual = {"stamp": stamps[0]} if (stamps := self.values("stamp")) else {}
        return self.post(self.address, **usual | values)


@pytest.fixture
def visitor(study, monkeypatch):
    """A visitor whose runs are noted in ``runs``, and not started."""
    runs = []
    monkeypatch.setattr(Runner, "start", lambda _, names, again: runs.append(names) or True)
    visitor = Visitor(create_app(study, "secret").test_client())
    visitor.runs = runs
    return visitor


@pytest.fixture
def serving(study):
    @contextmanager
    def start():
        command = [sys.executable, "-m", "harvestfit", "serve", "--dir", study, "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                server.link = server.stdout.readline().strip()
                yield server
            finally:
                server.kill()

    return start
