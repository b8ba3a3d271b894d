"""What a librarian may state about a record: each field's headings, and what it accepts."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, Literal

from catalog.formats.common.numerals import parse_number
from catalog.formats.common.reading import quoted
from catalog.formats.sheets.dates import parse_moment
from catalog.model.metadata import MECHANISMS, ORIGINS, STATUSES, Metadata
from engine.errors import InputError, require_within
from engine.site.target import GROUND_TYPES
from engine.text import Text, fold

LONGEST_NAME = 200
LONGEST_TEXT = 10_000
METADATA_FIELDS = frozenset(field.name for field in fields(Metadata))
_NULL_WORDS = {"", "-", "--", "–", "—", "?", "n/a", "#n/a", "nan", "null", "unknown", "không rõ", "-999"}
_NULL_NUMBERS = (-999, -9999, -12345)


@dataclass(frozen=True)
class Field:
    """`also` has further headings, between commas. `choices` maps each accepted word, folded, to its value."""

    label: Text
    also: str = ""
    kind: Literal["name", "text", "words", "number", "whole", "time", "choice"] = "name"
    bounds: tuple[float, float] = (0, 0)
    unit: str = ""
    choices: Mapping[str, object] | None = None

    @property
    def headings(self) -> list[str]:
        return [self.label.en, self.label.vi, *filter(None, self.also.split(","))]


def _number(en: str, vi: str, also: str, low: float, high: float, unit: str = "") -> Field:
    return Field(Text(en, vi), also, "number", (low, high), unit)


def _choice(en: str, vi: str, also: str, words: Mapping[Any, str]) -> Field:
    choices = {fold(word): value for value, others in words.items() for word in (str(value), *others.split(","))}
    return Field(Text(en, vi), also, "choice", choices={word: value for word, value in choices.items() if word})


def _paired(values: tuple[str, ...], *others: str) -> dict[str, str]:
    return dict(zip(values, others, strict=True))


_YES_NO = {True: "yes,y,1,x,có,đúng,rồi", False: "no,n,0,không,sai,chưa"}
_MECHANISMS = _paired(
    MECHANISMS, "ss,strikeslip,trượt bằng", "nf,thuận", "tf,thrust,nghịch,chờm nghịch", "nghịch xiên", "thuận xiên"
)
_ORIGINS = _paired(ORIGINS, "real,thực,ghi thực,thực đo", "mô phỏng", "khớp phổ", "artificial,nhân tạo")
_STATUSES = _paired(STATUSES, "chưa duyệt", "đã duyệt,duyệt", "loại,bị loại", "thu hồi,đã thu hồi")
_GROUNDS = {ground: f"loại {ground},nền {ground}" for ground in GROUND_TYPES}

FIELDS = {
    "name": Field(Text("Name", "Tên bản ghi"), "record,record name,bản ghi,tên"),
    "event": Field(
        Text("Earthquake", "Trận động đất"), "event name,earthquake name,động đất,tên trận động đất,sự kiện"
    ),
    "year": Field(Text("Year", "Năm"), "", "whole", (1800, 2200)),
    "event_time": Field(
        Text("Origin time", "Thời điểm"), "date,event date,ngày,ngày giờ,ngày xảy ra", "time", unit="UTC"
    ),
    "event_latitude": _number("Epicentre latitude", "Vĩ độ chấn tâm", "event lat,eq lat,evla,vĩ độ tâm chấn", -90, 90),
    "event_longitude": _number(
        "Epicentre longitude", "Kinh độ chấn tâm", "event lon,eq lon,evlo,kinh độ tâm chấn", -180, 180
    ),
    "depth_km": _number("Depth", "Độ sâu chấn tiêu", "focal depth,event depth,độ sâu", -5, 800, "km"),
    "magnitude": _number("Magnitude", "Độ lớn", "M,mag,earthquake magnitude,độ lớn động đất,chấn cấp", 0.01, 10),
    "magnitude_scale": Field(Text("Magnitude scale", "Thang độ lớn"), "magnitude type,thang"),
    "mechanism": _choice("Mechanism", "Cơ cấu chấn tiêu", "fault type,cơ chế,cơ cấu,cơ chế đứt gãy", _MECHANISMS),
    "station": Field(Text("Station", "Trạm"), "station name,tên trạm,trạm đo,trạm ghi"),
    "station_code": Field(Text("Station code", "Mã trạm")),
    "network": Field(Text("Network", "Mạng trạm"), "network code"),
    "station_latitude": _number("Station latitude", "Vĩ độ trạm", "station lat,stla", -90, 90),
    "station_longitude": _number("Station longitude", "Kinh độ trạm", "station lon,stlo", -180, 180),
    "vs30_m_s": _number("Vs30", "Vs30", "Vs 30,vận tốc sóng cắt", 20, 5000, "m/s"),
    "ground_type": _choice("Ground type", "Loại nền", "ground,loại nền đất,loại đất nền,loại đất,nền đất", _GROUNDS),
    "rrup_km": _number(
        "Rrup",
        "Rrup",
        "rupture distance,ClstD,khoảng cách đến đứt gãy,khoảng cách đứt gãy,khoảng cách Rrup",
        0,
        20_000,
        "km",
    ),
    "rjb_km": _number("Rjb", "Rjb", "Joyner-Boore distance,khoảng cách Rjb", 0, 20_000, "km"),
    "rhyp_km": _number("Rhyp", "Khoảng cách chấn tiêu", "Rhypo,hypocentral distance", 0, 20_000, "km"),
    "repi_km": _number("Repi", "Khoảng cách chấn tâm", "epicentral distance,khoảng cách tâm chấn", 0, 20_000, "km"),
    "pulse": _choice("Pulse", "Xung vận tốc", "xung", _YES_NO),
    "pulse_period_s": _number("Pulse period", "Chu kỳ xung", "Tp", 0.01, 100, "s"),
    "pulse_computed": _choice("Pulse computed", "Xung do giatoc xác định", "", _YES_NO),
    "usable_period_s": _number("Usable period", "Chu kỳ sử dụng được", "longest usable period", 0.01, 1000, "s"),
    "corrected": _choice("Corrected", "Đã hiệu chỉnh", "processed,đã xử lý", _YES_NO),
    "origin": _choice("Origin", "Nguồn gốc", "", _ORIGINS),
    "external_id": Field(Text("External id", "Mã nguồn")),
    "status": _choice("Status", "Trạng thái", "", _STATUSES),
    "tags": Field(Text("Tags", "Nhãn"), "tag,thẻ", "words"),
    "collections": Field(Text("Collections", "Bộ sưu tập"), "collection", "words"),
    "notes": Field(Text("Notes", "Ghi chú"), "note", "text"),
    "citation": Field(Text("Citation", "Trích dẫn"), "reference,tài liệu", "text"),
    "licence": Field(Text("Licence", "Giấy phép"), "license,bản quyền", "text"),
}
_KEYS = {fold(heading): key for key, field in FIELDS.items() for heading in (key, *field.headings)}


def parse_values(values: Mapping[str, object]) -> dict[str, Any]:
    """Typed or pasted values under any of their headings, checked and keyed as in FIELDS."""
    for name in values:
        if fold(name) not in _KEYS:
            raise InputError(
                "There is no field {name}. The fields are: {known}.",
                "Không có trường {name}. Các trường gồm: {known}.",
                name=quoted(name),
                known=", ".join(FIELDS),
            )
    return {_KEYS[fold(name)]: parse_value(_KEYS[fold(name)], value) for name, value in values.items()}


def parse_value(key: str, value: object) -> Any:
    """None where it is unknown; for tags and collections, a list."""
    field = FIELDS[key]
    if field.kind == "words":
        parts = value if isinstance(value, list | tuple) else [] if is_unknown(value) else [value]
        words = [_tidy(key, word, LONGEST_NAME) for part in parts for word in re.split(r"[;,\n]", str(part))]
        keys = [fold(word) or word for word in words]
        return [word for index, word in enumerate(words) if word and keys[index] not in keys[:index]]
    if is_unknown(value):
        return None
    if field.kind in ("number", "whole"):
        return _parse_number(key, value)
    if field.kind == "time":
        return parse_moment(str(value))
    if field.choices is not None:
        if fold(str(value)) not in field.choices:
            allowed = ", ".join(dict.fromkeys(str(choice) for choice in field.choices.values()))
            raise _refusal(key, value, Text(f"one of {allowed}", f"một trong {allowed}"))
        return field.choices[fold(str(value))]
    if field.kind == "text":
        return "\n".join(_tidy(key, str(value), LONGEST_TEXT, keep="\n").splitlines()) or None
    return _tidy(key, str(value), LONGEST_NAME) or None


def is_unknown(value: object) -> bool:
    if isinstance(value, Real):
        return math.isnan(value) or value in _NULL_NUMBERS
    return value is None or str(value).strip().casefold() in _NULL_WORDS


def is_same(first: object, second: object) -> bool:
    """Equal, but for the last digits and the spaces that a spreadsheet drops."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-8)
    if isinstance(first, str) and isinstance(second, str):
        return first.split() == second.split()
    return first == second


def _tidy(key: str, written: str, longest: int, keep: str = "") -> str:
    if len(written) > longest:
        raise _refusal(key, written, Text(f"at most {longest} characters long", f"chuỗi tối đa {longest} ký tự"))
    letters = (letter if letter.isprintable() or letter in keep else " " for letter in written.replace("\r\n", "\n"))
    return unicodedata.normalize("NFC", re.sub(" +", " ", "".join(letters)).strip())


def _parse_number(key: str, value: object) -> float | None:
    field = FIELDS[key]
    written = str(value).strip()
    number = float(value) if isinstance(value, Real) else parse_number(written, ".")
    if "," in written and "." not in written:
        # "1,200" could be either.
        number = None if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", written) else parse_number(written, ",")
    if number is None or (field.kind == "whole" and not number.is_integer()):
        raise _refusal(key, value, Text("a number such as 1200 or 6.5", "một số như 1200 hoặc 6.5"))
    if number in _NULL_NUMBERS or (number == 0 and field.bounds[0] > 0):
        return None
    require_within(key, number, *field.bounds, field.unit)
    return int(number) if field.kind == "whole" else number


def _refusal(key: str, value: object, wanted: Text) -> InputError:
    return InputError(
        "{key} must be {wanted}, not {value}.",
        "{label} phải là {wanted}, không thể là {value}.",
        key=key,
        label=FIELDS[key].label,
        wanted=wanted,
        value=quoted(str(value)),
    )
