"""Who changed what, and taking it back."""

import streamlit as st

from app.web.common import address, labels
from app.web.common.elements import notice, number, sentences, table
from app.web.common.session import catalog, librarian, local_time, tr
from app.web.forms import inputs
from app.web.pages.curation.grid import choice_words
from app.web.pages.curation.rounds import next_round
from app.workflows.library.curation import action_changes, list_actions, undo
from catalog.curation.history import Action, Change
from catalog.formats.sheets.fields import FIELDS
from engine.text import Text, text

_MOST_ACTIONS = 200
_MOST_ROWS = 200
_VERBS = {
    "import": "nhập",
    "edit": "sửa",
    "delete": "xóa",
    "process": "hiệu chỉnh",
    "store": "lưu",
    "fetch": "tải về",
    "events": "trận động đất",
    "stations": "trạm",
    "by": "theo",
    "sheet": "bảng",
    "undo": "hoàn tác",
    "merge": "gộp",
    "split": "tách",
    "tags": "gắn nhãn",
    "collections": "xếp vào bộ sưu tập",
}
_OTHER_FIELDS = {
    "record": Text("The whole record", "Cả bản ghi"),
    "flags": Text("Flags", "Cảnh báo"),
    "merged_into": Text("Merged into", "Gộp vào"),
    "family_id": Text("Same motion as", "Cùng chuyển động với"),
    "event_id": FIELDS["event"].label,
    "station_id": FIELDS["station"].label,
}


def draw() -> None:
    actions = {action.number: action for action in list_actions(catalog(), _MOST_ACTIONS)}
    if not actions:
        notice("info", tr("Nothing has been changed yet.", "Chưa có thay đổi nào."))
        return
    titles = {each.number: _title(each) for each in actions.values()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        action = actions[inputs.one_of(tr("Action, the latest first", "Thao tác, mới nhất trước"), "action", titles)]
        # Its key holds the number, so that a click cannot fall on an action that has meanwhile taken its place.
        pressed = st.button(tr("Undo", "Hoàn tác"), key=f"undo_{action.number}", disabled=action.undone_by is not None)
    if pressed:
        with sentences():
            undo(catalog(), action.number, librarian())
            address.put({"action": ""})
            next_round(text("This was undone: {it}", "Đã hoàn tác: {it}", it=titles[action.number]))
    changes = action_changes(catalog(), action.number)
    headings = [Text("Of", "Đối tượng"), Text("Field", "Trường"), Text("Before", "Trước"), Text("After", "Sau")]
    table(headings, map(_row, changes[:_MOST_ROWS]))
    if len(changes) > _MOST_ROWS:
        st.caption(tr("And {count} more.", "Và {count} thay đổi khác.", count=len(changes) - _MOST_ROWS))


def _title(action: Action) -> str:
    what = tr(Text(action.what, " ".join(_VERBS.get(word, word) for word in action.what.split())))
    undone = tr(" (undone)", " (đã hoàn tác)") if action.undone_by else ""
    return f"{action.number}. {what}{undone} · {action.who} · {local_time(action.when)}"


def _row(change: Change) -> list[object]:
    field = FIELDS[change.field].label if change.field in FIELDS else _OTHER_FIELDS.get(change.field, change.field)
    return [change.subject, field, *(_value(change.field, value) for value in (change.old, change.new))]


def _value(field: str, value: object) -> Text | str | None:
    if isinstance(value, list):
        return labels.flag_names(value) if field == "flags" else "; ".join(value)
    if isinstance(value, float):
        return str(number(value, ".8g"))
    return None if value is None else choice_words(field).get(str(value), str(value))
