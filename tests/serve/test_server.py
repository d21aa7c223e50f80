"""The real server: whom it answers, and a new user's way to a report and through the next year."""

import http.client
import socket
import time
from urllib.parse import urlsplit

import psutil
import pytest

from harvestfit.study.lock import is_locked

RUN = 300_000  # Milliseconds. The first run may have to compile the models.


def ask(link, path, method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(link).netloc)
    connection.request(method, path, headers=headers)
    response = connection.getresponse()
    return response.status, response.read().decode()


def test_it_answers_only_its_own_user_and_serves_only_results(serving, study, command):
    (study / "results").mkdir()
    (study / "results/note.txt").write_text("shown")
    (study / "results/link.txt").symlink_to(study / "study.toml")
    with serving() as server:
        link = urlsplit(server.link)
        token, own = f"?{link.query}", f"http://{link.netloc}"
        listening = [c.laddr for c in psutil.Process(server.pid).net_connections()]
        assert listening == [("127.0.0.1", link.port)]
        assert ask(own, f"/results/note.txt{token}", Origin=own) == (200, "shown")
        refused = [
            ask(own, "/"),
            ask(own, "/results/note.txt?token=guess"),
            ask(own, f"/{token}", Host=f"elsewhere.example:{link.port}"),
            ask(own, f"/run/{token}", "POST", Origin="http://elsewhere.example"),
            ask(own, f"/run/{token}", "POST", Origin="http://127.0.0.1:1"),
        ]
        assert [status for status, _ in refused] == [403] * len(refused)
        outside = "../study.toml", "%2e%2e/study.toml", "link.txt", f"/{study}/study.toml", "a%00b"
        for path in [*(f"/results/{file}".replace(" ", "%20") for file in outside), "/study.toml"]:
            status, text = ask(own, path + token)
            assert status in (308, 404), path
            assert "ess = 400" not in text
        taken = command("serve", "--dir", study, "--port", link.port, "--no-browser")
        assert (taken.returncode, "another program is using it" in taken.stderr) == (2, True)
        with socket.create_connection((link.hostname, link.port)) as upload:
            head = f"POST /add/{token} HTTP/1.1\r\nHost: {link.netloc}\r\nContent-Length: {10**10}"
            upload.sendall(f"{head}\r\n\r\n".encode())
            assert b" 413 " in upload.recv(100)


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, selector):
        with self.page.expect_navigation():
            self.page.locator(selector).first.click()

    def tick(self, selector):
        self.page.locator(selector).first.click()

    def type(self, selector, text):
        self.page.fill(selector, text)

    def give(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.tick("#files")
        chooser.value.set_files(path)
        self.press(".drop button")


class Keyboard(Mouse):
    def reach(self, selector):
        target = self.page.locator(selector).first
        for _ in range(80):
            if target.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        pytest.fail(f"{selector} cannot be reached by keyboard")

    def press(self, selector):
        self.reach(selector)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def tick(self, selector):
        self.reach(selector)
        self.page.keyboard.press("Space")

    def type(self, selector, text):
        self.reach(selector)
        self.page.keyboard.press("Control+A")
        self.page.keyboard.type(text)


@pytest.fixture
def tables(root, tmp_path):
    """Last year's file and this year's, each with a column that raises a question."""
    header, *rows = (root / "data/simulated.csv").read_text().splitlines()
    lines = [f"{header},price", *(f"{row},{3 + n % 7}" for n, row in enumerate(rows))]
    paths = tmp_path / "landings.csv", tmp_path / "landings new.csv"
    for path, kept in zip(paths, (lines[:-1], lines), strict=True):
        path.write_text("\n".join(kept), encoding="utf-8")
    return paths


@pytest.fixture
def look(root):
    """Check that nothing is cut off and that axe finds nothing, on a phone and on a desktop."""
    axe = root / ".ci/node_modules/axe-core/axe.min.js"

    def check(page):
        for width, scheme in (360, "dark"), (1280, "light"):
            page.set_viewport_size({"width": width, "height": 800})
            page.emulate_media(color_scheme=scheme)
            assert page.evaluate("document.documentElement.scrollWidth") <= width, page.url
            if axe.is_file():
                page.add_script_tag(path=axe)
                found = page.evaluate("axe.run().then((result) => result.violations)")
                assert [(v["id"], v["nodes"][0]["html"]) for v in found] == [], page.url

    return check


def add(user, table, look=lambda page: None):
    look(user.page)
    user.give(table)
    look(user.page)
    user.tick('#question input[value*="ignore"]')
    user.press("#question button")
    look(user.page)
    user.press("#go-on")
    user.type("#name", "hake")
    user.type('[name="unit"]', "t")
    look(user.page)
    user.press("#assess")


def update(user, table, look=lambda page: None):
    user.page.wait_for_selector("#report", timeout=RUN)
    user.give(table)
    assert "What changes in hake" in user.page.content()
    look(user.page)
    user.press("#go-on")
    user.page.wait_for_selector("#moved", timeout=RUN)
    look(user.page)


def test_by_mouse_to_the_same_results_as_by_commands(
    chromium, serving, study, tables, look, command, tmp_path
):
    with serving() as server, chromium.new_page() as page:
        requests = []
        page.on("request", lambda request: requests.append(urlsplit(request.url).netloc))
        page.goto(server.link)
        add(Mouse(page), tables[0], look)
        page.wait_for_selector("#report", timeout=RUN)
        first = (study / "results/hake/summary.json").read_bytes()
        update(Mouse(page), tables[1], look)
        for link in "Settings", "Scenarios", "harvestfit":
            page.get_by_role("link", name=link, exact=True).click()
            look(page)
            page.go_back()
        page.get_by_role("link", name="The advice for").click()
        assert "/history/hake/" in page.url
        assert page.locator(".answers").is_visible()
        assert set(requests) <= {urlsplit(server.link).netloc, ""}
    other, settings = tmp_path / "other", tmp_path / "choices.toml"
    other.mkdir()
    (other / "study.toml").write_bytes((study / "study.toml").read_bytes())
    settings.write_text('unit = "t"\n[columns]\nignore = ["price"]\n')
    command("add", tables[0], "--name", "hake", "--settings", settings, "--dir", other)
    assert command("run", "--dir", other).returncode == 0
    assert (other / "results/hake/summary.json").read_bytes() == first


@pytest.mark.slow
def test_by_keyboard_through_a_stopped_run_and_a_killed_server(chromium, serving, study, tables):
    with chromium.new_page() as page:
        user = Keyboard(page)
        with serving() as server:
            page.goto(server.link)
            add(user, tables[0])
            user.press("#running button")
            assert "has stopped" in page.content()
            user.press("button.main")
            while not is_locked(study):
                time.sleep(0.05)
            page.reload()
            assert page.locator("#running").is_visible()
            page.goto("about:blank")
        with serving() as server:
            page.goto(server.link.replace("/?", "/stock/hake?"))
            update(user, tables[1])
            user.press("#report")
            assert page.locator(".answers").is_visible()
