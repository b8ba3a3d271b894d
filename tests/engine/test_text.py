import dataclasses
import pickle

import pytest

from engine.errors import InputError, require_within
from engine.text import Text, join_texts, option, terminal_only, text


def test_an_option_is_named_as_each_place_knows_it():
    inner = text("Give {--dt}.", "Hãy khai báo {--dt}.")
    whole = text("{name}: {why}", "{name}: {why}", name="a --dt {--dt}.txt", why=join_texts([inner]))
    assert whole.en == "a --dt {--dt}.txt: Give --dt."
    assert whole.on_page.vi == "a --dt {--dt}.txt: Hãy khai báo “Bước thời gian (s)”."
    assert dataclasses.asdict(inner) == {"en": "Give --dt.", "vi": "Hãy khai báo --dt."}
    assert pickle.loads(pickle.dumps(whole)).on_page == whole.on_page


@pytest.mark.parametrize(
    ("arguments", "typed", "shown"),
    [
        (("--magnitude", (5.5, 6.4)), "--magnitude 5.5:6.4", "“Độ lớn” 5,5 – 6,4"),
        (("--magnitude", (None, 6.4)), "--magnitude :6.4", "“Độ lớn” ≤ 6,4"),
        (("--magnitude 5.5:",), "--magnitude 5.5:", "“Độ lớn” ≥ 5,5"),
        (("--status unreviewed,approved",), "--status unreviewed,approved", "“Trạng thái”: Chưa duyệt, Đã duyệt"),
        (("--search 1.5",), "--search 1.5", "“Tìm kiếm”: 1.5"),
        (("--count", 3), "--count 3", "“Số bản ghi” = 3"),
        (("--fill", "best"), "--fill best", "“Bổ sung tốt nhất”"),
        (("--new", 0.5, Text("New", "Mới")), "--new 0.5", "“Mới” = 0,5"),
    ],
)
def test_values_keep_the_terminals_syntax_and_take_the_pages_decimal_mark(arguments, typed, shown):
    named = option(*arguments)
    assert (named.en, named.vi, named.on_page.vi) == (typed, typed, shown)


def test_advice_for_the_terminal_is_left_off_the_page():
    whole = join_texts([Text("It exists.", "Đã có."), terminal_only("Add --overwrite.", "Thêm --overwrite.")])
    assert (whole.en, whole.on_page.en) == ("It exists. Add --overwrite.", "It exists.")


def test_a_bound_names_its_field():
    with pytest.raises(InputError, match=r"^--t1 must") as refusal:
        require_within("--t1", 20.0, 0.02, 10, "s")
    assert refusal.value.text.on_page.en.startswith("“T1 in X (s)” must")
