"""The real server, in a process of its own, and a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path
from urllib.parse import urlencode

COMMAND = (sys.executable, "-c", "from app.cli.main import run; run()")
PATIENCE_S = int(os.environ.get("GIATOC_PATIENCE_S", 90))  # a first run compiles the kernels
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
# Counts the runs that were drawn to their end. Streamlit's own state may pass through a short run unseen.
_COUNT_RUNS = """
window.runs = 0;
const isWhole = () => document.documentElement.ariaBusy === "false";
window.isIdle = () => isWhole() && Boolean(document.querySelector('[data-test-script-state="notRunning"]'));
new MutationObserver(changes => (window.runs += isWhole() && changes.some(c => c.target === document.documentElement)))
    .observe(document, {subtree: true, attributeFilter: ["aria-busy"]});
"""


def find_browser():
    return os.environ.get("GIATOC_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)


@contextmanager
def serving(catalog_file, host="127.0.0.1", **variables):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [*COMMAND, "serve", "--host", host, "--port", str(port), "--catalog", catalog_file]
    log = catalog_file.with_name("server.log")
    with log.open("wb") as output:
        server = subprocess.Popen(
            command, cwd=catalog_file.parent, stdout=output, stderr=output, env=os.environ | variables
        )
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
    def arriving(cls, browser, address, path="", language="en", charts=True, **inputs):
        """`browser` may be a context, whose tabs share the downloaded scripts."""
        return cls.following(browser, f"{address}/{path}?{urlencode(inputs | {'lang': language})}", charts)

    @classmethod
    def following(cls, browser, link, charts=False):
        """Without `charts` their script never arrives, as drawing them is a third of the browser's work."""
        page = browser.new_page()
        if not charts:
            page.context.new_cdp_session(page).send("Fetch.enable", {"patterns": [{"urlPattern": "*/PlotlyChart.*"}]})
        page.set_viewport_size({"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE_S * 1000)
        page.add_init_script(_COUNT_RUNS)
        page.goto(link)
        visitor = cls(page)
        visitor._await_run(0)
        return visitor

    def widget(self, key):
        return self.page.locator(f".st-key-{key}")

    def field(self, key):
        return self.widget(key).locator("input").first

    def button(self, key, name=None):
        buttons = self.widget(key).locator("button:visible, label:visible:has(input)")
        return (buttons.get_by_text(name, exact=True) if name else buttons).first

    @contextmanager
    def redrawn(self):
        """Waits until the server has answered what is done inside."""
        runs = self.page.evaluate("window.runs")
        yield
        self._await_run(runs)

    def _await_run(self, runs):
        self.page.wait_for_function("runs => window.runs > runs && window.isIdle()", arg=runs, polling=50)

    def reload(self):
        self.page.reload()
        self._await_run(0)

    def click(self, key, name=None):
        with self.redrawn():
            self.button(key, name).click()

    def open(self, key):
        """A panel, which opens without asking the server."""
        self.button(key).click()

    def type(self, key, value):
        with self.redrawn():
            self.field(key).fill(str(value))
            self.field(key).press("Enter")

    def choose(self, key, typed):
        self.field(key).click()
        self.field(key).fill(typed)
        with self.redrawn():
            self.page.get_by_role("option").filter(has_text=typed).first.click()

    def expand(self, title):
        """Waits until it has slid open, as a click meanwhile would miss."""
        self.page.get_by_text(title, exact=True).first.click()
        self.page.locator('details[open]:not([style*="height"])').filter(has_text=title).wait_for()

    def upload(self, key, files):
        with self.redrawn():
            self.widget(key).locator("input[type=file]").set_input_files(files)
        self.widget(f"remove_{key}").wait_for()

    def click_row(self, words):
        with self.redrawn():
            self.page.locator("tr[data-row]").filter(has_text=words).first.click()

    def tick(self, row):
        """In the page's first grid, which is drawn on a canvas."""
        grid = self.page.get_by_test_id("stDataFrame").first
        grid.locator("td").first.wait_for(state="attached")
        with self.redrawn():
            grid.locator(".dvn-scroller").click(position={"x": 15, "y": 50 + 30 * row})

    def start_cell(self, column, typed):
        """Types in the first row of the page's last grid, and leaves the cell open."""
        grid = self.page.get_by_test_id("stDataFrame").last
        grid.locator("td").first.wait_for(state="attached")
        grid.locator(".dvn-scroller").click(position={"x": 20, "y": 50})
        for place in range(column + 1):
            grid.locator(f'td[aria-selected="true"][aria-colindex="{place + 1}"]').wait_for(state="attached")
            self.page.keyboard.press("ArrowRight" if place < column else "Enter")
        self.page.locator("#portal textarea").fill(typed)

    def edit_cell(self, column, typed):
        self.start_cell(column, typed)
        with self.redrawn():
            self.page.keyboard.press("Enter")

    def go(self, title):
        with self.redrawn():
            self.page.get_by_role("link", name=title, exact=True).click()

    def download(self, key, redraws=True):
        """The file, under the name that the browser was given."""
        with self.redrawn() if redraws else nullcontext(), self.page.expect_download() as started:
            self.button(key).click()
        path = Path(started.value.path())
        return path.rename(path.with_name(started.value.suggested_filename))

    def link(self):
        self.open("link_panel")
        link = self.page.locator("code:visible").inner_text()
        self.page.keyboard.press("Escape")
        return link

    def notice(self, tone, words=""):
        """The text of the first such notice, once it is there. With no `tone`, of any."""
        return self.page.locator(f".notice.{tone}".rstrip(".")).filter(has_text=words).first.inner_text()

    def sees(self, words):
        self.page.get_by_text(words).locator("visible=true").first.wait_for()
        return True

    def records(self):
        """The names in the suite's table."""
        cells = self.page.locator('[class*="st-key-chosen_"] tr[data-row] td:nth-child(2)')
        cells.first.wait_for()
        return cells.all_inner_texts()
