"""Today's wards and the units that they replaced, each as the districts of QCVN 02:2022 that it lies in."""

from dataclasses import dataclass
from functools import cache
from typing import Literal, NamedTuple

from catalog.reference.districts import District, districts, read_table
from catalog.reference.place_names import name_key


@dataclass(frozen=True)
class Place:
    """A ward (or commune, or special zone) since July 2025, or a district before then.

    `districts` are the rows of QCVN 02:2022, Table 6.1 that it lies in.
    """

    name: str
    province: str
    districts: tuple[District, ...]
    kind: Literal["ward", "district"] = "district"

    @property
    def full_name(self) -> str:
        """A name that means this place and no other."""
        return f"{self.name}, {self.province}"

    @property
    def is_listed(self) -> bool:
        """Whether it is itself a row of Table 6.1."""
        return self == place_of(self.districts[0])

    @property
    def agr_qcvn_g(self) -> float:
        """The largest agR of its districts, in g."""
        return max(district.agr_qcvn_g for district in self.districts)

    @property
    def province_2025(self) -> str:
        return self.province if self.kind == "ward" else self.districts[0].province_2025

    @property
    def spectrum_type_2025(self) -> int:
        return self.districts[0].spectrum_type_2025


class FormerDistrict(NamedTuple):
    """A district as it stood in June 2025, with the names of its wards. It stands for `place`."""

    name: str
    districts: tuple[District, ...]
    wards: tuple[str, ...]
    place: Place


def place_of(district: District) -> Place:
    return Place(district.name, district.province, (district,))


@cache
def wards(province_2025: str | None = None) -> tuple[Place, ...]:
    """All of them, or those of one province, named as `District.province_2025` names it."""
    rows = read_table("wards_2025.csv", _former_provinces(province_2025))
    return tuple(Place(row["ward"], row["province"], _listed(row["qcvn_districts"]), "ward") for row in rows)


@cache
def former_districts(province_2025: str | None = None) -> tuple[FormerDistrict, ...]:
    """All of them, or at least those of one province."""
    found = []
    for row in read_table("districts_june_2025.csv", _former_provinces(province_2025)):
        name, covered = row["district"], _listed(row["qcvn_districts"])
        place = Place(name, covered[0].province, covered)
        if namesake := next((each for each in covered if name_key(each.name) == name_key(name)), None):
            # A district that took in one of higher agR needs a name that differs from its own row's.
            grown = namesake.agr_qcvn_g < place.agr_qcvn_g
            place = Place(f"{name} (2025)", place.province, covered) if grown else place_of(namesake)
        found.append(FormerDistrict(name, covered, tuple(filter(None, row["wards"].split("; "))), place))
    # These were merged before Table 6.1 was drawn up, and still head many addresses.
    (thu_duc,) = _listed("Thành phố Thủ Đức, Thành phố Hồ Chí Minh")
    return (*found, *(FormerDistrict(name, (thu_duc,), (), place_of(thu_duc)) for name in ("Quận 2", "Quận 9")))


def _former_provinces(province_2025: str | None) -> list[str]:
    if province_2025 is None:
        return [""]
    return list({f", {each.province}" for each in districts() if each.province_2025 == province_2025})


def _listed(names: str) -> tuple[District, ...]:
    return tuple(_by_full_name()[name] for name in names.split("; "))


@cache
def _by_full_name() -> dict[str, District]:
    return {district.full_name: district for district in districts()}
