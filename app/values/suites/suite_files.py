"""A suite as files: suite.json and one series for each component. A folder and a saved suite hold the same."""

import hashlib
import io
import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np
from pydantic import TypeAdapter

from app.values.selection.request import SelectionRequest
from app.values.site.basis import Basis
from app.values.suites.review import headline, review_of, warnings_of
from app.values.suites.suitability import Suitability
from app.values.suites.suite import EXPORTED_DIGITS, Series, SeriesSource, Suite, SuiteRecord, TwoStepRow
from catalog.formats.common.provenance import origin_remark
from catalog.model.metadata import Metadata
from catalog.model.record import Derivation, Record
from engine.compliance.verdict import Verdict
from engine.errors import InputError
from engine.motion import Motion
from engine.text import Text, strip_diacritics
from engine.units import G

FORMAT_VERSION = 1
SUITE_FILE = "suite.json"
SEED_REMARK = "giatoc: the seed before matching, not for analysis"

Value = TypeVar("Value")


def safe_name(name: str, longest: int = 48) -> str:
    """ASCII letters, digits, - and _ only: harmless in any file system, script and analysis program."""
    return re.sub(r"[^A-Za-z0-9-]+", "_", strip_diacritics(name))[:longest].strip("_-") or "record"


def series_file(number: int, record: SuiteRecord, series: Series) -> str:
    """`number` counts the suite's records from 1."""
    return f"{number:02d}_{safe_name(record.name)}_{series.direction}.txt"


def suite_files(suite: Suite) -> dict[str, bytes]:
    """File names, relative to the suite's folder, with their content."""
    files: dict[str, bytes] = {}
    document = suite_document(suite)
    for number, (record, described) in enumerate(zip(suite.records, document["records"], strict=True), 1):
        for series, entry in zip(record.series, described["components"], strict=True):
            entry["file"] = name = series_file(number, record, series)
            remarks = [f"giatoc: scale factor {series.scale_factor:.6g} already applied", origin_remark(record.record)]
            files[name] = _series_text(series.motion, *remarks)
            entry["sha256"] = hashlib.sha256(files[name]).hexdigest()
            if series.before:
                entry["seed_file"] = f"seeds/{name}"
                files[f"seeds/{name}"] = _series_text(series.before, SEED_REMARK)
    return files | {SUITE_FILE: (json.dumps(document, indent=1) + "\n").encode("ascii")}


def suite_document(suite: Suite) -> dict[str, Any]:
    """suite.json, but for the names and checksums of the files."""
    return {
        "format_version": FORMAT_VERSION,
        "compliant": suite.compliant,
        "verdict": str(headline(suite)),
        "review": [
            {"key": each.key, "caution": each.caution, "text": str(each.advice), "reviewed": each.reviewed}
            | {"remedy": each.remedy and str(each.remedy), "records": list(each.records)}
            for each in review_of(suite)
        ],
        "combination": suite.basis.acceptance.combination,
        "kind": suite.kind,
        "standard": suite.basis.hazard.standard,
        "design_value": suite.design_value,
        **_verdict_entries(suite.verdict),
        "warnings": [str(warning) for warning in warnings_of(suite)],
        "records": [_record_entry(record) for record in suite.records],
        "giatoc_version": suite.version,
        "command": suite.command,
        "basis": _dump(suite.basis),
        "request": _dump(suite.request),
        "suitability": _dump(suite.stated_suitability),
        "notes": [_dump(note) for note in suite.notes],
        "known_faults": [_dump(fault) for fault in suite.faults],
    }


def read_suite_files(read: Callable[[str], bytes], where: str) -> Suite:
    """The suite whose files `read` returns by name. Its verdict is worked out anew from the samples."""
    with reading_suite(where):
        document = json.loads(read(SUITE_FILE))
        if document["format_version"] > FORMAT_VERSION:
            raise InputError(
                "{where} was written by a newer release: upgrade giatoc.",
                "{where} do phiên bản mới hơn tạo ra: hãy nâng cấp giatoc.",
                where=where,
            )
        return Suite(
            kind=document["kind"],
            basis=_load(Basis, document["basis"]),
            records=tuple(_read_record(entry, read, where) for entry in document["records"]),
            command=document["command"],
            notes=tuple(_load(Text, note) for note in document["notes"]),
            faults=tuple(_load(Text, fault) for fault in document["known_faults"]),
            request=document["request"] and _load(SelectionRequest, document["request"]),
            version=document["giatoc_version"],
            stated_suitability=_load(Suitability, stated) if (stated := document.get("suitability")) else None,
        )


@contextmanager
def reading_suite(where: str) -> Iterator[None]:
    """Whatever is wrong with a suite's files becomes one error that names it."""
    try:
        yield
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, IndexError, OSError) as error:
        raise InputError(
            "{where} is not a whole giatoc suite ({cause}).",
            "{where} không phải là một bộ giản đồ đầy đủ của giatoc ({cause}).",
            where=where,
            cause=f"{type(error).__name__}: {str(error).splitlines()[0]}",
        ) from error


def is_unchanged(content: bytes, sha256: str) -> bool:
    """Git and mail programs on Windows change line ends, and nothing else."""
    return any(hashlib.sha256(each).hexdigest() == sha256 for each in (content, content.replace(b"\r\n", b"\n")))


def _verdict_entries(verdict: Verdict) -> dict[str, Any]:
    return {
        "faults": [str(fault) for fault in verdict.faults],
        "rules": [
            asdict(rule) | {"clause": rule.clause, "margin": rule.margin, "passed": rule.passed}
            for rule in verdict.rules
        ],
        "fits": [found.summary for found in verdict.fits],
    }


def _record_entry(chosen: SuiteRecord) -> dict[str, Any]:
    record = chosen.record
    return {
        **_dump(replace(record.metadata, name=record.name, origin=record.origin)),
        "id": record.id,
        "version": record.version,
        "status": record.status if chosen.has_known_status else None,
        "flags": list(record.flags),
        "scale_factor": chosen.scale_factor,
        "correlation": chosen.correlation,
        "scenario": chosen.scenario,
        "two_step": _dump(chosen.two_step),
        "derivation": _dump(record.derivation),
        "components": [
            {key: getattr(series, key) for key in ("direction", "role", "label", "scale_factor", "source_checksum")}
            | {"dt_s": series.motion.dt, "npts": series.motion.npts, "source": _dump(series.source)}
            | asdict(series.measures)
            for series in chosen.series
        ],
    }


def _read_record(entry: dict[str, Any], read: Callable[[str], bytes], where: str) -> SuiteRecord:
    derivation = entry["derivation"] and _load(Derivation, entry["derivation"])
    record = Record(_load(Metadata, entry), {}, derivation, flags=tuple(entry["flags"]), version=entry["version"])
    series = []
    for component in entry["components"]:
        content = read(component["file"])
        if not is_unchanged(content, component["sha256"]):
            raise InputError(
                "{file} in {where} was changed after it was written. {giatoc check} judges files as they are.",
                "Tệp {file} trong {where} đã bị sửa sau khi ghi. {giatoc check} kiểm tra các tệp như hiện có.",
                file=component["file"],
                where=where,
            )
        facts = {key: component[key] for key in ("direction", "role", "label", "scale_factor", "source_checksum")}
        before = _read_series(read(component["seed_file"])) if "seed_file" in component else None
        source = _load(SeriesSource, component["source"]) if component.get("source") else None
        series.append(Series(motion=_read_series(content), before=before, source=source, **facts))
    two_step = entry["two_step"] and _load(TwoStepRow, entry["two_step"])
    if status := entry.get("status"):
        record = replace(record, status=status)
    return SuiteRecord(record, tuple(series), entry["scenario"], two_step, has_known_status=bool(status))


def _series_text(motion: Motion, *remarks: str) -> bytes:
    numbers = np.column_stack([motion.times(), motion.acceleration / G]).ravel().tolist()
    rows = f"%.12g %.{EXPORTED_DIGITS - 1}e\n" * motion.npts % tuple(numbers)
    lines = (*remarks, f"number of samples: {motion.npts}", "time (s)  acceleration (g)")
    heading = "".join(f"# {line}\n" for line in lines if line)
    return (heading + rows).encode("ascii")


def _read_series(content: bytes) -> Motion:
    times, in_g = np.loadtxt(io.BytesIO(content), unpack=True)
    return Motion(in_g * G, times[1])


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def _dump(value: object) -> Any:
    return None if value is None else _adapter(type(value)).dump_python(value, mode="json")


def _load(kind: type[Value], entry: object) -> Value:
    loaded: Value = _adapter(kind).validate_python(entry)
    return loaded
