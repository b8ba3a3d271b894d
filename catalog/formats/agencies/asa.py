"""Mexico's Archivo Estándar de Aceleración (ASA 2.0): lines of "KEY : value", then a column for each raw channel."""

import re
from collections.abc import Mapping
from datetime import datetime

from catalog.formats.common import headers
from catalog.formats.common.blocks import parse_columns, require_whole_ending
from catalog.formats.common.components import role_of, with_roles
from catalog.formats.common.headers import number_in
from catalog.formats.common.multichannel import ARRAY
from catalog.formats.common.placement import is_on_structure
from catalog.formats.common.reading import Reading, ReadOptions, SourceFile
from catalog.formats.common.samples import acceleration_unit, check_peak, counted, last_line_of, motion_in
from catalog.model.channel import Channel
from catalog.model.metadata import Metadata
from engine.text import Text, fold

_MONTHS = ("ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov", "dic")


def detect(head: str) -> bool:
    return bool(re.search(r"^ *ARCHIVO EST.NDAR DE ACELERACI.N", head, re.MULTILINE))


def read(source: SourceFile, written: str, options: ReadOptions) -> Reading:
    lines = written.split("\n")
    names = headers.line_index(
        lines, r"CANAL.?1\b", "CANAL-1", headers.line_index(lines, "DATOS DE ACELERACI", "DATOS")
    )
    start = headers.line_index(lines, "-----", "DATOS DE ACELERACION", names) + 1
    facts = _facts(lines[:names])
    counts = _of_each_channel(facts, "num total de muestras")
    steps = _of_each_channel(facts, "intervalo de muestreo")
    labels = lines[names + 1].split()
    if len(labels) != len(counts):
        labels = _of_each_channel(facts, "orientacion")
    for name, stated in (("NUM. TOTAL DE MUESTRAS", counts), ("INTERVALO DE MUESTREO", steps), ("ORIENTACION", labels)):
        if not stated or len(stated) != len(counts):
            raise headers.missing_field(name)
    unit = acceleration_unit(facts.get("unidades de los datos", "").partition("(")[0])
    peaks = dict(enumerate(_of_each_channel(facts, "acel max gal"))) if unit == "cm/s2" else {}
    station, ground = facts.get("nombre de la estacion", ""), facts.get("tipo de suelo", "")

    require_whole_ending(written)
    warnings: list[Text] = [ARRAY] * (len(counts) > 3)
    channels = []
    for index, column in enumerate(parse_columns(lines[start:], len(counts), start + 1)):
        promised = int(headers.required(number_in(counts[index]), "NUM. TOTAL DE MUESTRAS"))
        values = counted(column, promised, last_line_of(written), warnings)
        check_peak(values, number_in(peaks.get(index)), warnings)
        motion = motion_in(unit, values, headers.required(number_in(steps[index]), "INTERVALO DE MUESTREO"))
        label = labels[index].partition(";")[0].strip("+- ")
        on_structure = is_on_structure("", f"{station} {ground}")
        channels.append(Channel(motion, role_of(label), label, None, f"sensor {index // 3 + 1}", on_structure))
    sensors = [with_roles(channels[first : first + 3]) for first in range(0, len(channels), 3)]
    placed = tuple(channel for sensor in sensors for channel in sensor)
    return Reading(source, "Mexico ASA", unit, placed, _metadata(facts), tuple(dict.fromkeys(warnings)))


def _facts(lines: list[str]) -> dict[str, str]:
    """By their folded keys. A line without a key carries on the value above it."""
    facts: dict[str, str] = {}
    key = ""
    for line in lines:
        name, colon, value = line[:300].partition(":")
        if colon:
            key = fold(name) or key
            facts[key] = f"{facts.get(key, '')} {value.strip()}".strip()
    return facts


def _of_each_channel(facts: Mapping[str, str], name: str) -> list[str]:
    """The values of "/a/b/c", from the line for channels 1 to 6 and that for 7 to 12."""
    listed = "/".join(value for key, value in facts.items() if key.startswith(name))
    return [part.strip() for part in listed.split("/") if part.strip()]


def _metadata(facts: Mapping[str, str]) -> Metadata:
    epicentre = _coordinates(facts.get("coordenadas del epicentro", ""))
    station = _coordinates(facts.get("coordenadas de la estacion", ""))
    return headers.header_metadata(
        event_time=_origin_time(facts.get("fecha del sismo gmt", ""), facts.get("hora epicentro gmt", "")),
        event_latitude=epicentre[0],
        event_longitude=epicentre[1],
        depth_km=number_in(facts.get("profundidad focal km")),
        **headers.magnitude_in(facts.get("magnitud es")),
        station=facts.get("nombre de la estacion"),
        station_code=facts.get("clave de la estacion"),
        station_latitude=station[0],
        station_longitude=station[1],
        corrected=False,
    )


def _coordinates(written: str) -> tuple[float | None, float | None]:
    """From "16.848 LAT. N 99.851 LONG. W", where the west may also be O for oeste."""
    return headers.coordinates_in(re.sub(r"LAT\.?|LONG?\.?", "", written.upper()).replace("O", "W"))


def _origin_time(date: str, time: str) -> datetime | None:
    worded = re.search(r"(\d\d?) de (\w{3})\w* del? (\d{4})", fold(date))
    if worded and worded[2] in _MONTHS:
        date = f"{worded[3]}/{_MONTHS.index(worded[2]) + 1}/{worded[1]}"
    return headers.moment_in(f"{date} {time}")
