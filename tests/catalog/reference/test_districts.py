import unicodedata

import pytest

from catalog.reference.districts import districts, find_district, search_districts
from engine.errors import InputError


@pytest.mark.parametrize(
    "name",
    [
        "Thanh Xuân",
        "thanh xuan",
        " QUẬN  THANH XUÂN ",
        "Q. Thanh Xuân, Hà Nội",
        unicodedata.normalize("NFD", "Thanh Xuân"),
    ],
)
def test_a_district_is_found_however_it_is_typed(name):
    found = find_district(name)
    assert (found.name, found.agr_annex_h_g, found.agr_qcvn_g) == ("Quận Thanh Xuân", 0.1097, 0.12)


def test_every_district_is_found_by_its_full_name():
    assert len(districts()) == 705
    assert [find_district(district.full_name) for district in districts()] == list(districts())


def test_namesakes_are_listed_and_never_guessed():
    with pytest.raises(InputError, match=r"several districts.*An Giang.*Tây Ninh"):
        find_district("Châu Thành")
    assert "An Giang" in find_district("Châu Thành, An Giang").province


def test_a_province_goes_by_its_old_or_its_merged_name():
    assert find_district("Thủ Dầu Một, Bình Dương") == find_district("thu dau mot, TP HCM")


def test_a_slip_of_the_pen_gets_a_suggestion():
    with pytest.raises(InputError, match="Nearest: Quận Thanh Xuân"):
        find_district("Thanh Xaun")


def test_search_ignores_case_and_diacritics():
    assert {district.province for district in search_districts("DIEN bien dong")} == {"Điện Biên"}
