"""The manual's examples run, its links lead somewhere, and it leaves no command or public name out."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import giatoc as api
from tests.released.surface import commands

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", ROOT / "data" / "README.md", *sorted(ROOT.glob("docs/**/*.md")))
}
EXAMPLE = re.compile(r"^```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [name for name, content in PAGES.items() if EXAMPLE.search(content)])
def test_the_examples_run_from_top_to_bottom(page, giatoc, catalog, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in EXAMPLE.findall(PAGES[page]):
        if language == "python":
            exec(block, names)
            continue
        for line in block.splitlines():
            program, *arguments = shlex.split(line.removeprefix("pip install uv && uv run "))
            outcome = giatoc(*arguments)
            assert (program, outcome.status) == ("giatoc", 0), f"{line}\n{outcome.err}"


def test_links_lead_to_files_and_headings():
    for page, content in PAGES.items():
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", content):
            path = (ROOT / page).parent / file if file else ROOT / page
            assert path.exists(), f"{page}: {file}"
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE) if anchor else []
            assert not anchor or anchor in [heading.lower().replace(" ", "-") for heading in headings], (
                f"{page}: {anchor}"
            )


def test_every_command_has_help_and_is_in_the_manual():
    manual = "\n".join(PAGES.values())
    for name, command in commands().items():
        assert command.help, name
        assert all(each.help for each in command.params if not each.hidden), name
        assert name.removeprefix("giatoc ").replace("stations ", "events ") in manual, name


def test_every_option_in_the_manual_exists():
    known = {
        word for command in commands().values() for each in command.params for word in each.opts + each.secondary_opts
    }
    manual = re.sub(r"uv (run|sync) --[-a-z]+", "", "\n".join(PAGES.values()))
    assert set(re.findall(r"(?<![-\w])--[a-z][-a-z0-9]*", manual)) - known == {"--help"}


def test_every_public_name_is_in_the_manual():
    assert [name for name in api.__all__ if f"`{name}`" not in PAGES["docs/python.md"]] == []


def test_every_public_name_has_a_docstring_whose_examples_hold(catalog):
    runner = doctest.DocTestRunner()
    for name in set(api.__all__) - {"G"}:
        written = getattr(api, name).__doc__
        assert written and not written.startswith(f"{name}("), name  # a dataclass's own is its signature
        runner.run(doctest.DocTestParser().get_doctest(written, dict(vars(api)), name, None, None))
    assert runner.tries >= 5 and not runner.failures
