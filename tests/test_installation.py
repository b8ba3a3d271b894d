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


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folder into which the wheel was installed."""
    if not (uv := os.environ.get("UV") or shutil.which("uv")):
        pytest.skip("needs uv, to build and install the wheel")
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([uv, "build", "--quiet", "--wheel", "--out-dir", folder, ROOT], check=True)
    install = [uv, "pip", "install", "--quiet", "--no-deps", "--python", sys.executable, "--target", folder / "site"]
    subprocess.run([*install, *folder.glob("*.whl")], check=True)
    return folder / "site"


@pytest.mark.xdist_group("wheel")
def test_the_wheel_installs_one_name_with_all_its_files(installed):
    assert {path.name for path in installed.glob("[!.]*") if "-" not in path.name} - {"bin", "Scripts"} == {"giatoc"}
    for name in ("app/report/document/report.html.jinja", "catalog/data/fema_p695.parquet"):
        assert (installed / "giatoc" / name).read_bytes() == (ROOT / name.removeprefix("catalog/")).read_bytes()
    assert (installed / "giatoc" / "py.typed").exists()
    assert "giatoc = giatoc.app.cli.main:run" in next(installed.glob("*-info/entry_points.txt")).read_text("utf-8")


@pytest.mark.xdist_group("wheel")
def test_the_wheel_runs_beside_a_users_own_app_engine_and_catalog(installed, tmp_path):
    for name in ("engine", "catalog"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('not ours')", encoding="utf-8")
    script = "from giatoc import *; import giatoc.app.web.shell; print(resolve_site(Site('ba dinh', ground='A')).agr_g)"
    (tmp_path / "app.py").write_text(script, encoding="utf-8")

    def python(*arguments):
        # -S leaves out the path files, through which the checkout would be found.
        paths = {"PYTHONPATH": os.pathsep.join([str(installed), sysconfig.get_path("purelib")])}
        command = [sys.executable, "-S", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=os.environ | paths, capture_output=True, check=True)

    run = RUN.replace("from ", "from giatoc.")
    assert float(python("app.py").stdout) == 0.0976
    target = python("-X", "importtime", "-c", run, "target", "--site", "ba dinh", "--ground", "A", "--json")
    assert json.loads(target.stdout)["agr_g"] == 0.0976 and b"numba" not in target.stderr
    assert b"with 0 records" in python("-c", run, "init", "--empty").stdout
