"""A report as one HTML page that needs no other file, and prints on A4."""

import base64
from functools import cache
from pathlib import Path

import jinja2

from app.report.document.content import Report


def html_page(report: Report) -> bytes:
    return _template().render(report=report).encode("utf-8")


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["css"] = lambda written: "".join(f"\\{ord(letter):06x}" for letter in written)
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode("ascii")
    return environment.from_string(Path(__file__).with_name("report.html.jinja").read_text(encoding="utf-8"))
