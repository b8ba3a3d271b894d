"""The remark by which a file of samples tells how its record was made, so that it never passes for a recording."""

import re
from dataclasses import replace
from typing import cast, get_args

from catalog.formats.common.headers import header_metadata, number_in
from catalog.formats.common.reading import Reading, quoted
from catalog.model.metadata import ORIGINS
from catalog.model.record import Derivation, Method, Record
from engine.errors import InputError
from engine.text import strip_diacritics

_REMARK = re.compile(r"giatoc-origin=(\w*)((?: [a-z\d_]+=[\w.+-]+)*)", re.ASCII)
_NUMBERS = ("magnitude", "rrup_km", "vs30_m_s", "usable_period_s")
_WITHIN = 4096  # characters from the top of a file
_LONGEST_NAME = 48
_NAMES_OF_RELEASE_1 = {
    r"_matched_": "matched",
    r"^\d+_Fourier_s\d+_\d|_phases_": "generated method=fourier",
    r"^\d+_Wavelet_M\d": "generated method=wavelet",
    r"_generated_\d": "generated",
}


def origin_remark(record: Record) -> str:
    """One line for a comment or a title, such as "giatoc-origin=matched method=time-matching parent=RSN6_ELC".

    It is empty for a recording. It has under 240 characters, all ASCII letters, digits, spaces or `=_.+-`,
    so it is harmless in any script or table.
    """
    if not record.is_artificial:
        return ""
    facts: dict[str, object] = {"giatoc-origin": record.origin}
    if derivation := record.derivation:
        parent = strip_diacritics(derivation.parent_name or derivation.parameters.get("parent_name") or "")
        parent = re.sub(r"[^A-Za-z0-9.-]+", "_", parent)[:_LONGEST_NAME]
        facts |= {"method": derivation.method, "seed": derivation.seed, "parent": parent or None}
    facts |= {name: f"{value:.6g}" for name in _NUMBERS if (value := getattr(record.metadata, name)) is not None}
    return " ".join(f"{name}={value}" for name, value in facts.items() if value is not None)


def split_remark(written: str) -> tuple[str, str]:
    """The text without its remark, whose words must not be taken for a title's, and the remark or ""."""
    found = _REMARK.search(written, 0, _WITHIN)
    return (written[: found.start()] + written[found.end() :], found[0]) if found else (written, "")


def remark_of_release_1(name: str, written: str) -> str:
    """Release 1.0 wrote no remark into a series, but the names that it gave its records tell as much."""
    if written.startswith("# giatoc: scale factor"):
        for pattern, remark in _NAMES_OF_RELEASE_1.items():
            if re.search(pattern, re.split(r"[/\\]", name)[-1]):
                return f"giatoc-origin={remark}"
    return ""


def with_remark(reading: Reading, remark: str) -> Reading:
    """The reading with the origin and the derivation that `remark` gives, if there is one."""
    if not (found := _REMARK.fullmatch(remark)):
        return reading
    if found[1] not in ORIGINS:
        raise InputError(
            "The file gives its origin as {origin}, which is unknown: it was edited, or written by a newer giatoc.",
            "Tệp ghi nguồn gốc là {origin}, không nhận ra được: tệp đã bị sửa hoặc do giatoc bản mới hơn tạo ra.",
            origin=quoted(found[1]),
        )
    facts = dict(pair.split("=") for pair in found[2].split())
    numbers = {name: number_in(facts.get(name)) for name in _NUMBERS}
    metadata = header_metadata(origin=found[1], corrected=True, **numbers).completed_by(reading.metadata)
    derivation = None
    if facts.get("method") in get_args(Method):
        seed = int(facts["seed"]) if re.fullmatch(r"\d{1,18}", facts.get("seed", "")) else None
        derivation = detached(Derivation(cast(Method, facts["method"]), {}, seed, None, facts.get("parent")))
    return replace(reading, metadata=metadata, derivation=derivation)


def detached(derivation: Derivation) -> Derivation:
    """For another catalog, where the parent's id means nothing. Its name is kept among the parameters."""
    named = {"parent_name": derivation.parent_name} if derivation.parent_name else {}
    return replace(derivation, parameters=derivation.parameters | named, parent_id=None)
