"""From the inputs to the suite on the page: the request, then what was changed by hand. The address holds both."""

from dataclasses import dataclass, replace
from functools import partial
from typing import NoReturn

import streamlit as st

from app.values.selection.request import SelectionRequest
from app.values.suites.suite import Suite
from app.web.common import address
from app.web.common.elements import note, notice
from app.web.common.fingerprint import fingerprint
from app.web.common.jobs import at_once
from app.web.common.session import catalog, forget, recalled, remember, tr
from app.web.forms.selection import request_words
from app.web.forms.suites import find_saved, opened
from app.web.pages.build.hand_edits import HandEdit, edited
from app.workflows.library.browsing import records_state
from app.workflows.selection import select_suites
from app.workflows.selection.diagnosis import Diagnosis, NoSuiteError
from catalog.store.database import Catalog
from engine.errors import GiatocError
from engine.parallel import Progress
from engine.text import field_label

ALTERNATIVES = 3


@dataclass(frozen=True)
class Changes:
    """What was done to the suite of the request whose fingerprint is `of`. They apply to no other request.

    The suite starts as the `saved` one, or as the nth `alternative`, or else as the best.
    """

    of: str
    saved: str = ""
    alternative: int = 0
    edits: tuple[HandEdit, ...] = ()

    def words(self) -> dict[str, str]:
        if self == Changes(self.of):
            return dict.fromkeys(("changes_of", "from", "alternative", "edits"), "")
        return {
            "changes_of": self.of,
            "from": self.saved,
            "alternative": str(self.alternative or ""),
            "edits": address.joined(part for edit in self.edits for part in (edit.kind, edit.record, edit.value)),
        }

    def make(self) -> NoReturn:
        address.change(self.words())


def reopening_words(request: SelectionRequest, reference: str) -> dict[str, str]:
    """The inputs that show a saved suite as it is, until one of them is changed."""
    return request_words(request) | Changes(_mark(request), reference).words()


def changes_to(request: SelectionRequest) -> Changes:
    of, saved, alternative, edits = (address.get(key) for key in ("changes_of", "from", "alternative", "edits"))
    if of != _mark(request):
        return Changes(_mark(request))
    parts = address.split(edits)
    made = tuple(HandEdit(*each) for each in zip(parts[::3], parts[1::3], parts[2::3], strict=False))
    return Changes(of, saved, min(int(alternative), ALTERNATIVES) if alternative.isdecimal() else 0, made)


def suite_of(request: SelectionRequest, changes: Changes) -> Suite | Diagnosis:
    suite = _first_suite(request, changes)
    if isinstance(suite, Diagnosis):
        return suite
    for count, edit in enumerate(changes.edits):
        label = tr("Fitting the scale factors again…", "Đang tính lại hệ số tỷ lệ…")
        try:
            suite = at_once(f"build_edit{count}", (suite, edit), partial(edited, catalog(), suite, edit), label)
        except GiatocError as error:
            st.session_state["build_refusal"] = error.text
            replace(changes, edits=changes.edits[:count]).make()
    if refusal := st.session_state.pop("build_refusal", None):
        notice("bad", tr("That change was not made.", "Thay đổi này không được thực hiện."), refusal)
    if swaps := [f"{each.record} → {each.value}" for each in changes.edits if each.kind in ("replace", "new")]:
        note(
            tr(
                "Replaced: {swaps}. All scale factors were fitted again, and the records numbered anew.",
                "Đã thay: {swaps}. Mọi hệ số tỷ lệ được tính lại và các bản ghi được đánh số lại.",
                swaps="; ".join(swaps),
            )
        )
    for name, listed in (("--pin", request.pinned), ("--exclude", request.excluded)):
        if listed:
            note(f"{tr(field_label(name))}: {', '.join(map(str, listed))}")
    if changes.saved:
        note(
            tr(
                "Reopened from {name}, which stays as it was saved.",
                "Mở lại từ {name}; bộ đã lưu được giữ nguyên.",
                name=changes.saved,
            )
        )
    elif address.get("edits") and not changes.edits:
        note(
            tr(
                "Your changes by hand belong to earlier inputs. They are set aside, and return with those inputs.",
                "Các thay đổi thủ công ứng với số liệu trước nên không được áp dụng; chúng trở lại khi nhập lại số "
                "liệu đó.",
            )
        )
    return suite


def _mark(request: SelectionRequest) -> str:
    return fingerprint(request_words(request))[:10]


def _first_suite(request: SelectionRequest, changes: Changes) -> Suite | Diagnosis:
    if changes.saved:
        try:
            suite = opened(find_saved(changes.saved), "build")
        except GiatocError:
            address.put(Changes(changes.of).words())
            raise
        if suite.request and _mark(suite.request) == changes.of:
            return suite
        Changes(changes.of).make()
    found = _selected(request, ALTERNATIVES if changes.alternative else 0)
    if isinstance(found, Diagnosis):
        return found
    if changes.alternative >= len(found):
        st.session_state["build_refusal"] = tr("No further suite was found.", "Không tìm được thêm phương án nào.")
        Changes(changes.of, alternative=len(found) - 1).make()
    return found[changes.alternative]


def _selected(request: SelectionRequest, alternatives: int) -> list[Suite] | Diagnosis:
    """A suite stays while its own records do. A refusal is thought over again after any change to the catalog."""
    store, name = catalog(), f"build{alternatives}"
    if held := recalled(name, request, tuple):
        suites, ids, state = held
        if records_state(store, ids) == state:
            return list(suites)
        forget(name)
    label = tr("Selecting and scaling…", "Đang chọn và nhân tỷ lệ…")
    found = at_once(name, (request, records_state(store)), partial(_select, store, request, alternatives), label)
    if not isinstance(found, Diagnosis):
        ids = [each.record.id for suite in found for each in suite.records if each.record.id is not None]
        remember(name, request, (found, ids, records_state(store, ids)))
    return found


def _select(
    store: Catalog, request: SelectionRequest, alternatives: int, progress: Progress
) -> list[Suite] | Diagnosis:
    try:
        return select_suites(store, request, alternatives, progress)
    except NoSuiteError as error:
        return error.diagnosis
