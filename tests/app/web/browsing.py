"""The real server, in a process of its own, and a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

COMMAND = (sys.executable, "-c", "from app.cli.main import run; run()")
PATIENCE_S = 120  # a first run compiles the kernels
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


def find_browser():
    return os.environ.get("GIATOC_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)


@contextmanager
def serving(catalog_file, host="127.0.0.1"):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [*COMMAND, "serve", "--host", host, "--port", str(port), "--catalog", catalog_file]
    log = catalog_file.with_name("server.log")
    with log.open("wb") as output:
        server = subprocess.Popen(command, cwd=catalog_file.parent, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + PATIENCE_S
        while True:
            with socket.socket() as client:
                if client.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert server.poll() is None and time.monotonic() < deadline, log.read_text(encoding="utf-8")
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()
    assert "Traceback" not in log.read_text(encoding="utf-8"), log.read_text(encoding="utf-8")


class Visitor:
    """One person's tab. Inputs are found by their keys, which are the same in both languages."""

    def __init__(self, page):
        self.page = page

    @classmethod
    def arriving(cls, browser, address, path="", language="en"):
        """`browser` may be a context, whose tabs share the downloaded scripts."""
        page = browser.new_page()
        page.set_viewport_size({"width": 1366, "height": 900})
        page.set_default_timeout(PATIENCE_S * 1000)
        page.goto(f"{address}/{path}?lang={language}")
        visitor = cls(page)
        visitor.widget("lang").wait_for()
        visitor.settle()
        return visitor

    def widget(self, key):
        return self.page.locator(f".st-key-{key}")

    def settle(self):
        self.page.wait_for_timeout(250)
        self.page.locator('[data-test-script-state="notRunning"]').wait_for()

    def click(self, key, name=None):
        buttons = self.widget(key).locator("button:visible, label:visible:has(input)")
        (buttons.get_by_text(name, exact=True) if name else buttons).first.click()
        self.settle()

    def type(self, key, value):
        self.widget(key).locator("input").fill(str(value))
        self.widget(key).locator("input").press("Tab")
        self.settle()

    def choose(self, key, typed):
        box = self.widget(key).locator("input")
        box.click()
        box.fill(typed)
        self.page.get_by_role("option").filter(has_text=typed).first.click()
        self.settle()

    def expand(self, title):
        self.page.get_by_text(title, exact=True).first.click()
        self.settle()

    def upload(self, key, files):
        self.widget(key).locator("input[type=file]").set_input_files(files)
        self.page.wait_for_timeout(500)
        self.settle()

    def edit_cell(self, column, typed):
        """In the first row of the page's last grid, which is drawn on a canvas."""
        self.page.get_by_test_id("stDataFrame").last.locator(".dvn-scroller").click(position={"x": 20, "y": 50})
        for key in ["ArrowRight"] * column + ["Enter"]:
            self.page.wait_for_timeout(200)
            self.page.keyboard.press(key)
        self.page.locator("textarea").fill(typed)
        self.page.keyboard.press("Enter")
        self.page.wait_for_timeout(500)
        self.settle()

    def go(self, title):
        self.page.get_by_role("link", name=title).click()
        self.settle()

    def download(self, key):
        with self.page.expect_download() as started:
            self.widget(key).locator("button:visible").first.click()
        return Path(started.value.path())

    def notice(self, tone, words=""):
        """The text of the first such notice, once it is there."""
        return self.page.locator(f".notice.{tone}").filter(has_text=words).first.inner_text()

    def sees(self, words):
        self.page.get_by_text(words).first.wait_for()
        return True

    def describe_building(self, district="thanh xuan", ground="C", t1=1.07):
        self.choose("district", district)
        self.click("ground", ground)
        self.type("t1", t1)
