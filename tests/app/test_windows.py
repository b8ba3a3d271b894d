"""What the command line does for Windows."""

import pytest

from app.cli.windows import expanded


def test_on_windows_only_stars_and_question_marks_are_wild(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("gm1.AT2", "gm[1].AT2", "GM2.AT2"):
        (tmp_path / name).touch()
    words = ["check", "gm[1].AT2", "gm[2].AT2", "gm[1].*", "--x", "??[0-9].AT2", "???.AT2", "--search", "*", "$HOME"]
    assert expanded(words, {"--search"}) == [
        *("check", "gm[1].AT2", "gm[2].AT2", "gm[1].AT2", "--x", "??[0-9].AT2", "gm1.AT2", "GM2.AT2"),
        *("--search", "*", "$HOME"),
    ]


@pytest.mark.parametrize(
    "error",
    [
        ImportError("DLL load failed while importing _duckdb: The specified module could not be found."),
        OSError("Could not find/load shared object file 'llvmlite.dll' from resource location"),
    ],
)
def test_a_missing_runtime_is_named_with_what_to_install(giatoc, monkeypatch, error):
    def fail(*_, **__):
        raise RuntimeError("wrapped by a library") from error

    monkeypatch.setattr("app.workflows.catalogs.open_catalog", fail)
    outcome = giatoc("list")
    assert outcome.status == 2 and "vc_redist.x64.exe" in outcome.err and "bug" not in outcome.err
