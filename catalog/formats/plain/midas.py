"""The .sgs functions of MIDAS: lines that start with a star, then "time, value" rows up to *ENDDATA."""

import re

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_columns
from catalog.formats.common.components import role_of, split_name
from catalog.formats.common.headers import find
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile, line_error, not_an_accelerogram
from catalog.formats.common.samples import SPECTRUM, acceleration_unit, last_line_of, motion_in
from catalog.formats.common.timing import even_step
from catalog.model.channel import Channel


def detect(head: str) -> bool:
    return head.lstrip().upper().startswith("*SGSW")


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    start = headers.line_index(lines, r"\*DATA", "*DATA") + 1
    header = "\n".join(line[:200] for line in lines[:start])
    if find(r"^\*X-AXIS.*(period|freq)", header):
        raise not_an_accelerogram(SPECTRUM)
    if not (kind := re.search(r"^\*UNIT&TYPE *, *(\w+) *, *(ACC|VEL|DIS)", header.upper(), re.MULTILINE)):
        raise headers.missing_field("*UNIT&TYPE")
    per_time = {"ACC": "/s2", "VEL": "/s", "DIS": ""}[kind[2]]
    unit = acceleration_unit("g" if kind[1] == "GRAV" and kind[2] == "ACC" else kind[1] + per_time)
    if not lines[(end := last_line_of(written)) - 1].upper().startswith("*ENDDATA"):
        raise line_error(end, "*ENDDATA is missing: the file is cut short.", "thiếu *ENDDATA: tệp bị cắt cụt.")
    times, values = parse_columns([line.replace(",", " ") for line in lines[start : end - 1]], 2, start + 1)
    dt = even_step(times, range(start + 1, end + 1))
    label = split_name(source.name)[1]
    return Reading(source, "MIDAS SGS", unit, (Channel(motion_in(unit, values, dt), role_of(label), label),))
