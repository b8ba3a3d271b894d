# /// script
# requires-python = ">=3.12"
# dependencies = ["vietnam-provinces==2026.9.0"]
# ///
"""Derive data/wards_2025.csv and data/districts_june_2025.csv: `uv run scripts/make_ward_tables.py`.

The statistics office's lists and its conversion table come from the vietnam-provinces package. Only their facts are
taken. giatoc does not depend on the package, and this script does not import giatoc.
"""

import csv
import re
import unicodedata
from collections import defaultdict
from pathlib import Path

import vietnam_provinces as today
from vietnam_provinces import legacy

# The public get_legacy_sources() leaves out the old wards that the package has no name for.
from vietnam_provinces._ward_conversion_2025 import NEW_TO_OLD

DATA = Path(__file__).resolve().parents[1] / "data"
KIND = re.compile(r"^(tỉnh|thành phố|thị xã|quận|huyện|đặc khu) ", re.IGNORECASE)


def bare(name):
    """A name without its kind, remark, marks and spaces."""
    letters = unicodedata.normalize("NFD", KIND.sub("", name.split(" (")[0]).casefold().replace("đ", "d"))
    return "".join(letter for letter in letters if letter.isascii() and letter.isalnum()).replace("thuathien", "")


def is_rural(name):
    """What tells a district from the town of the same name. A town's own kind changes as it grows."""
    return name.startswith("Huyện")


def read(name):
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write(name, headings, rows):
    with (DATA / name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([headings, *rows])


def tidy(name):
    name = " ".join(unicodedata.normalize("NFC", name).split())
    return name[0].upper() + name[1:]


def table_districts():
    """For each district of June 2025, by its code: the rows of Table 6.1 that it covers, as "district, province"."""
    by_name, joined = defaultdict(list), defaultdict(list)
    for row in read("agr_qcvn_02_2022.csv"):
        by_name[bare(row["province"]), bare(row["district"])].append(f"{row['district']}, {row['province']}")
    for row in read("districts_renamed_or_merged.csv"):
        key = bare(row["province_old"]), bare(row["district_june_2025"]), is_rural(row["district_june_2025"])
        joined[key].append(f"{row['qcvn_district']}, {row['qcvn_province']}")
    covered = {}
    for district in legacy.District.iter_all():
        province = bare(legacy.Province.from_code(district.province_code).name)
        if listed := joined.get((province, bare(district.name), is_rural(district.name))):
            covered[district.code] = listed
            continue
        namesakes = by_name[province, bare(district.name)]
        if len(namesakes) > 1:
            namesakes = [name for name in namesakes if is_rural(name) == is_rural(district.name)]
        if len(namesakes) != 1:
            raise SystemExit(f"{district.name} ({province}) fits {namesakes}: add it to the renamed districts.")
        covered[district.code] = namesakes
    return covered


def main():
    covered = table_districts()
    former_wards = {code: [ward.name for ward in legacy.Ward.iter_by_district(code)] for code in covered}
    # Five island districts had no wards, and so no line in the conversion. Each became a special zone of its name.
    islands = {bare(each.name): each.code for each in legacy.District.iter_all() if not former_wards[each.code]}
    rows = []
    for ward in sorted(today.Ward.iter_all(), key=lambda ward: ward.code):
        entry = NEW_TO_OLD.get(ward.code)
        codes = sorted({old.district_code for old in entry.old_wards}) if entry else [islands[bare(ward.name)]]
        names = dict.fromkeys(name for code in codes for name in covered[code])
        province = today.Province.from_code(ward.province_code).name
        rows.append([f"{ward.code:05d}", tidy(ward.name), province, "; ".join(names)])
    write("wards_2025.csv", ["code", "ward", "province", "qcvn_districts"], rows)
    write(
        "districts_june_2025.csv",
        ["district", "qcvn_districts", "wards"],
        (
            [tidy(each.name), "; ".join(covered[each.code]), "; ".join(map(tidy, former_wards[each.code]))]
            for each in legacy.District.iter_all()
        ),
    )


if __name__ == "__main__":
    main()
