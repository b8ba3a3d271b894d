import csv
import hashlib
import unicodedata

import pytest

from catalog.reference.districts import districts, districts_named, search_districts
from catalog.reference.places import find_place, places, search_places
from catalog.reference.wards import former_districts, wards
from engine.errors import InputError
from engine.text import strip_diacritics


def district_names():
    """Each district with and without its kind, diacritics and either province."""
    for district in districts():
        bare = district.name.split(" ", 2 if district.name.startswith("Th") else 1)[-1]
        for name in (district.name, bare):
            for whole in (name, f"{name}, {district.province}", f"{name} {district.province_2025}"):
                yield from (whole, strip_diacritics(whole))


def test_the_names_that_release_1_0_knew_keep_their_meaning():
    """The count and the digest were taken with release 1.0's own code."""
    known = [f"{name}={find_place(name).full_name}" for name in district_names() if len(districts_named(name)) == 1]
    assert (len(known), hashlib.sha256("\n".join(known).encode()).hexdigest()[:16]) == (8238, "f63a8d698f6c1389")


def test_every_place_is_found_by_its_full_name():
    assert (len(districts()), len(wards()), len({ward.province for ward in wards()})) == (705, 3321, 34)
    assert [find_place(place.full_name) for place in places()] == list(places())


def test_every_ward_is_found_in_a_street_address():
    for ward in wards():
        kind, _, name = ward.name.partition(" ")
        province = ward.province.replace("Thành phố", "TP.").removeprefix("Tỉnh ")
        assert find_place(f"Số 5 Lê Lợi, {kind.replace('Phường', 'P.')} {name}, {province}") == ward


def test_an_address_from_before_july_2025_gives_its_district():
    for former in former_districts():
        for ward in former.wards[:1]:
            assert find_place(f"5 Lê Lợi, {ward}, {former.name}, {former.districts[0].province}") == former.place


def test_the_wards_agree_with_an_independent_table(shared):
    with (shared / "records/places/wards_2025_agr.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            found = find_place(f"{row['ward']}, {row['province']}")
            assert {f"{each.name} ({each.province})" for each in found.districts} == set(
                row["qcvn_districts"].split("; ")
            )
            assert (found.kind, found.agr_qcvn_g) == ("ward", float(row["agR_max_g"]))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (" QUẬN  THANH XUÂN ", "Quận Thanh Xuân"),
        (unicodedata.normalize("NFD", "Q. Thanh Xuân, Hà Nội"), "Quận Thanh Xuân"),
        (unicodedata.normalize("NFD", "Phường Thanh Xuân"), "Phường Thanh Xuân"),
        ("thu dau mot, TP HCM", "Thành phố Thủ Dầu Một"),
        ("P. Sài Gòn, TP.HCM", "Phường Sài Gòn"),
        ("p sai gon tphcm", "Phường Sài Gòn"),
        ("Saigon Ward, Ho Chi Minh City, Vietnam", "Phường Sài Gòn"),
        ("khuong dinh ha noi", "Phường Khương Đình"),
        ("Xã Khương Đình", "Phường Khương Đình"),
        ("Q1", "Quận 1"),
        ("P5 Q03", "Quận 3"),
        ("Quận 2 (cũ)", "Thành phố Thủ Đức"),
        ("Qui Nhơn", "Thành phố Quy Nhơn"),
        ("Thị xã Việt Yên", "Huyện Việt Yên"),
        ("so 1 dai co viet phuong bach mai ha noi", "Phường Bạch Mai"),
        ("12 Lê Duẩn, P. Bến Nghé, Q.1, TP. Hồ Chí Minh 700000", "Quận 1"),
        ("Phường Bến Nghé, TP HCM", "Quận 1"),
        ("25 phố Hai Bà Trưng, Hoàn Kiếm, Hà Nội", "Quận Hoàn Kiếm"),
        ("334 Nguyễn Trãi - Thanh Xuân - Hà Nội", "Quận Thanh Xuân"),
        ("334 Nguyen Trai Thanh Xuan Ha Noi", "Quận Thanh Xuân"),
        ("Phường Phú Thượng, Tây Hồ, Hà Nội", "Quận Tây Hồ"),
        ("Phường Xuân Hương - Đà Lạt", "Phường Xuân Hương - Đà Lạt"),
        ("Phường Dĩ An, Bình Dương", "Phường Dĩ An"),
        ("12 Lê Lợi, TP Thanh Hóa", "Thành phố Thanh Hóa"),
        ("Xã Hương Phú, Huyện Phú Lộc, Huế", "Huyện Phú Lộc (2025)"),
    ],
)
def test_what_people_type(typed, meant):
    assert find_place(typed).name == meant


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("Châu Thành", r"(?s)several districts.*An Giang.*Tây Ninh"),
        ("Xã Tân Phú", r"\n  Xã Tân Phú, Tỉnh Nghệ An \(agR 0.1 g\)\n"),
        ("Phường 1", r"and \d+ more"),
        ("144 Xuân Thủy, Cầu Giấy, Hà Nội", "Quận Cầu Giấy.*Phường Cầu Giấy"),
        ("144 Xuan Thuy Cau Giay Ha Noi", "Quận Cầu Giấy.*Phường Cầu Giấy"),
        ("Phường Khương Đình, Quận Long Biên, Hà Nội", "Quận Long Biên.*Phường Khương Đình"),
        ("Hà Nội", "names a province, with agR from 0.08 to 0.12 g"),
        ("25 Hai Bà Trưng, Hà Nội", "names a province"),
        ("25 phố Hai Bà Trưng Hà Nội", "names a province"),
        ("12 Lê Lợi, Thanh Hóa", "names a province"),
        ("123 Điện Biên Phủ", "no known"),
        ("Phường Khương Đình, Đà Nẵng", "Nearest: Phường Khương Đình, Thành phố Hà Nội"),
        ("Thanh Xaun", "Nearest: Quận Thanh Xuân"),
        (",", "no known"),
    ],
)
def test_a_doubtful_name_is_never_guessed(typed, said):
    with pytest.raises(InputError, match=said):
        find_place(typed)


def test_search_puts_exact_matches_first():
    assert [place.name for place in search_places("tay ho", 3)] == ["Quận Tây Hồ", "Phường Tây Hồ", "Xã Tây Hồ"]
    assert search_places("phuong sai")[0].name == "Phường Sài Gòn"
    assert search_districts("quan 1")[0].name == "Quận 1"
    assert {district.province for district in search_districts("DIEN bien dong")} == {"Điện Biên"}
