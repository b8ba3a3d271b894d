"""Time and memory of import, list, select and the web app: on real recordings, alone and among 2,000 and 20,000 more.

No open collection is that large, so the others are made up. They are there to fill the catalog.
"""

import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, sync_playwright

import giatoc
from benchmarks.common import MAIN_JOB, print_table, records_folder, run_command, write_at2
from catalog.records.starter import starter_records
from engine.motion import ROLES, Motion
from tests.app.web.browsing import Visitor, find_browser, serving

SIZES = (0, 2_000, 20_000)
VISITORS = 5
_SAMPLES, _STEP_S, _PER_EVENT = 2000, 0.01, 20

Figures = dict[str, tuple[float, float | None]]
"""For each piece of work, its seconds and its peak memory in MB."""


def _made_up_recording(random: np.random.Generator) -> list[Motion]:
    """Noise under an envelope, with a corner frequency, a soil resonance and a strength of its own."""
    frequencies, times = np.fft.rfftfreq(_SAMPLES, _STEP_S), np.linspace(0, 1, _SAMPLES)
    corner, soil, peak = np.exp(random.normal([-1, 1, 0], [0.6, 0.5, 0.8]))
    shape = frequencies**2 / (corner**2 + frequencies**2) * np.exp(-0.12 * frequencies)
    shape /= np.abs(1 - (frequencies / soil) ** 2 + 1.2j * frequencies / soil) ** 0.5
    noise = random.standard_normal((3, _SAMPLES)) * times**2 * np.exp(-10 * times)
    components = np.fft.irfft(np.fft.rfft(noise) * shape)
    return [Motion(samples * peak / np.abs(components).max(), _STEP_S) for samples in components]


def _write_folder(folder: Path, size: int) -> None:
    folder.mkdir()
    random, rows = np.random.default_rng(0), ["file,Mw,Rrup_km,Vs30"]
    for number in range(size):
        event = number // _PER_EVENT
        for role, motion in zip(ROLES, _made_up_recording(random), strict=True):
            write_at2(folder, f"S{number}", role, motion, f"Made up-{event + 1:02d}")
        rows.append(f"S{number}-000.AT2,{5 + event % 30 / 10},{random.uniform(1, 100):.1f},{random.integers(150, 900)}")
    (folder / "metadata.csv").write_text("\n".join(rows), encoding="ascii")


def _filter_seconds(browser: Browser, address: str, catalog: giatoc.Catalog) -> float:
    """From leaving the field until the new count, table and plot have all been sent: the median of five."""
    visitor, times = Visitor.arriving(browser, address, "browse"), []
    for lowest in (5.05, 5.15, 5.25, 5.35, 5.45):
        count = len(giatoc.list_records(catalog, giatoc.Filters({"magnitude": (lowest, None)})))
        field = visitor.widget("browse_magnitude_low").locator("input")
        field.fill(str(lowest))
        start = time.perf_counter()
        field.press("Tab")
        visitor.page.wait_for_function(
            "words => document.querySelector('[data-test-script-state=notRunning]')?.textContent.includes(words)",
            arg=f"{count:,} records",
        )
        times.append(time.perf_counter() - start)
        visitor.page.wait_for_timeout(1000)
    visitor.page.context.close()
    return statistics.median(times)


def _building_seconds(browser: Browser, address: str) -> float:
    """Until every visitor has seven compliant pairs for their own building."""
    visitors = [Visitor.arriving(browser, address, site="Thanh Xuân", ground="C") for _ in range(VISITORS)]
    for number, visitor in enumerate(visitors):
        visitor.widget("t1").locator("input").fill(f"{0.6 + 0.2 * number:.1f}")
    start = time.perf_counter()
    for visitor in visitors:
        visitor.widget("t1").locator("input").press("Tab")
    for visitor in visitors:
        visitor.notice("", "COMPLIANT with")
    seconds = time.perf_counter() - start
    for visitor in visitors:
        visitor.page.context.close()
    return seconds


def _in_browser(catalog: giatoc.Catalog) -> Figures:
    def server_megabytes() -> float:
        [server] = (child for child in psutil.Process().children() if "serve" in child.cmdline())
        return float(server.memory_info().rss / 1e6)

    if (program := find_browser()) is None:
        print("No browser was found, so the web app is left out.")
        return {}
    with sync_playwright() as playwright, serving(catalog.path) as address:
        browser = playwright.chromium.launch(executable_path=program)
        return {
            "A filter change in the web app": (_filter_seconds(browser, address, catalog), server_megabytes()),
            f"{VISITORS} browsers build 7 pairs at once": (_building_seconds(browser, address), server_megabytes()),
        }


def measure(path: Path) -> Figures:
    select = (*MAIN_JOB, "--out", path.with_name("suite"), "--overwrite", "--no-report")
    commands = {"`list`": ("list",), "`select`, 7 records": select, "`select`, 7 pairs": (*select, "--components", 2)}
    figures: Figures = {
        name: min(run_command(*command, "--catalog", path) for _ in range(3)) for name, command in commands.items()
    }
    catalog = giatoc.open_catalog(path)
    request = giatoc.SelectionRequest(giatoc.Site(agr_g=0.1097, ground="C"), giatoc.Structure(1.07))
    giatoc.select_suite(catalog, request)
    start = time.perf_counter()
    giatoc.select_suite(catalog, request)
    figures["7 records, within a running program"] = (time.perf_counter() - start, None)
    return figures | _in_browser(catalog)


def _real_folder(scratch: Path) -> Path:
    """The records folder, or else the starter recordings as AT2 files."""
    if folder := records_folder():
        return folder
    (folder := scratch / "starter").mkdir()
    for number, record in enumerate(each for each in starter_records() if not each.is_artificial):
        for role, channel in record.channels.items():
            write_at2(folder, f"R{number}", role, channel.motion, str(record.metadata.event).replace(",", ""))
    return folder


def _imported(scratch: Path, real: Path, size: int) -> Figures:
    path = giatoc.open_catalog(scratch / f"{size}.duckdb", empty=True).path
    filling: Figures = {"`import` of the made-up ones": (0.0, None)}
    if size:
        _write_folder(path.with_suffix(""), size)
        filling = {"`import` of the made-up ones": run_command("import", path.with_suffix(""), "--catalog", path)}
    return filling | {"`import` of the real ones, after them": run_command("import", real, "--catalog", path)}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        real = _real_folder(scratch)
        columns = [_imported(scratch, real, size) | measure(scratch / f"{size}.duckdb") for size in SIZES]
    print_table(
        "Real recordings among made-up ones",
        ["Work", *(f"{size:,} made up" for size in SIZES)],
        (
            [
                work,
                *(
                    f"{seconds:.2f} s" + f", {mb or 0:.0f} MB" * bool(mb)
                    for seconds, mb in (each[work] for each in columns)
                ),
            ]
            for work in columns[0]
        ),
    )
