"""The package as users get it."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
RUN = "from app.cli.main import run; run()"


@pytest.mark.parametrize("arguments", [["--help"], ["target", "--site", "thanh xuan", "--ground", "C"]])
def test_light_commands_load_no_heavy_library(arguments):
    ran = subprocess.run([sys.executable, "-X", "importtime", "-c", RUN, *arguments], capture_output=True, check=True)
    loaded = {line.rpartition(b"|")[2].strip().decode() for line in ran.stderr.splitlines()}
    assert "typer" in loaded and not loaded & {"numba", "scipy", "streamlit", "pandas", "matplotlib", "duckdb"}


def test_vietnamese_survives_a_legacy_console():
    legacy = os.environ | {"PYTHONIOENCODING": "cp1252"}
    ran = subprocess.run([sys.executable, "-c", RUN, "sites", "ba dinh"], env=legacy, capture_output=True, check=True)
    assert "Ba Đình" in ran.stdout.decode()


def test_the_wheel_holds_all_that_runs_outside_the_checkout(tmp_path):
    if not (uv := os.environ.get("UV") or shutil.which("uv")):
        pytest.skip("needs uv, to build and install the wheel")
    target = tmp_path / "installed"
    subprocess.run([uv, "build", "--quiet", "--wheel", "--out-dir", tmp_path, ROOT], check=True)
    install = [uv, "pip", "install", "--quiet", "--no-deps", "--python", sys.executable, "--target", target]
    subprocess.run([*install, *tmp_path.glob("*.whl")], check=True)
    assert {path.name for path in target.glob("[!.]*") if "-" not in path.name} - {"bin", "Scripts"} == {
        *("app", "catalog", "engine", "giatoc.py")
    }
    for name in ("app/report/report.html.jinja", "app/web/launch/script.py", "catalog/data/fema_p695.parquet"):
        assert (target / name).read_bytes() == (ROOT / name.removeprefix("catalog/")).read_bytes()

    def installed(*arguments):
        # -S leaves out the path files, through which the checkout would be found.
        paths = {"PYTHONPATH": os.pathsep.join([str(target), sysconfig.get_path("purelib")])}
        command = [sys.executable, "-S", "-c", RUN, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=os.environ | paths, capture_output=True, check=True).stdout

    assert json.loads(installed("target", "--site", "ba dinh", "--ground", "A", "--json"))["agr_g"] == 0.0976
    assert b"with 0 records" in installed("init", "--empty")
