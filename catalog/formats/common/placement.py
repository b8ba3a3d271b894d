"""Whether a sensor stands on the ground or on a structure, from the words of its header."""

import re

from engine.text import fold, text

ON_A_STRUCTURE = text(
    "The header places a sensor on a structure. Its record is not ground motion: it is flagged, and never selected.",
    "Phần đầu tệp ghi đầu đo đặt trên công trình. Bản ghi đó không phải chuyển động nền: nó được gắn cờ và không "
    "bao giờ được chọn.",
)

_GROUND = re.compile(
    r"\b(free ?fi?e?ld|f ?f|grounds|ground (surface|site|station|response)|reference|downhole|borehole|geotech\w*"
    r"|outside|parking lot|downstream|campo libre)\b|^(ground|surface)$"
)
# These tell a place on a structure even in a station's name; "Bridge" or "Dam" there may only say what is near.
_HIGH_UP = re.compile(
    r"\b(roof|rooftop|penthouse|deck|dam \w* ?crest|mezzanine|parapet|\d+(st|nd|rd|th) (floor|flo?r?|level)"
    r"|(floor|level) \d+|azotea|estructura|tang \d+|(tren|san|tang) mai|mat cau|dinh dap)\b"
)
_MEMBER = re.compile(
    r"\b(floors?|flr|basement|level|wall|column|col|beam|girder|truss|slab|ceiling|core|footing|foundation|pile|bent"
    r"|pier|abut\w*|span|tower|cable|hinge|isolators?|crest|gallery|spillway|wharf|tank|tunnel)\b"
)
_STRUCTURE = re.compile(
    r"\b(bldg|building|stor(e?y|ies)|bridge|overpass|overcrossing|undercrossing|interchange|viaduct|dam|wharf|tower)\b"
)


def is_on_structure(place: str, station: str = "", at_a_structure: bool = False) -> bool:
    """`place` is the sensor's own location, and decides if it can. `at_a_structure` is what else the header says."""
    place, station = fold(place[:200]), fold(station[:200])
    if _HIGH_UP.search(place):
        return True
    if _GROUND.search(place):
        return False
    if _MEMBER.search(place) or _STRUCTURE.search(place):
        return True
    return not _GROUND.search(station) and (at_a_structure or is_high_up(station))


def is_high_up(name: str) -> bool:
    """Whether a station's name or a column's heading names a roof, a floor, a deck or a crest."""
    return bool(_HIGH_UP.search(fold(name[:200])))


def names_a_structure(station: str) -> bool:
    return bool(_STRUCTURE.search(fold(station[:200])))


def sensor_at(place: str) -> str:
    """One name for a place, however the headers of its channels spell it."""
    return re.sub(r"(?i)free[ -]*field", "Free field", " ".join(place.split()))
