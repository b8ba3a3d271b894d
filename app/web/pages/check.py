"""Check a suite from uploaded files, each shown as it was read."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import streamlit as st

from app.values.site.basis import DIRECTIONS
from app.values.suites.review import headline
from app.values.suites.suite import Suite
from app.web.common import address, shelf
from app.web.common.elements import note, notice, number, table
from app.web.common.fingerprint import fingerprint
from app.web.common.jobs import at_once
from app.web.common.labels import label
from app.web.common.session import catalog, computed, tr
from app.web.forms import inputs
from app.web.forms.basis import acceptance_form, site_form, structure_form
from app.web.forms.files import UNITS, unit_and_step, upload, uploads
from app.web.views.delivery import hand_over
from app.web.views.suite_view import show_suite, show_verdict, verdict_tone
from app.web.views.waveform import waveform
from app.workflows.library.browsing import records_state
from app.workflows.record_files import as_source
from app.workflows.suites.check_files import Plan, PlannedFile
from app.workflows.suites.check_grid import Look, Uploads, check_listed, listed_files, look_at, overruled
from app.workflows.suites.check_sheet import FileEntry
from engine.errors import InputError
from engine.motion import LONGEST_STEP_S, SHORTEST_STEP_S, USUAL_ROLES
from engine.text import Text
from engine.units import G

_MOST_FILES = 60
_WIDTHS = (2.2, 1.1, 2.0, 1.5, 1.1, 0.9, 0.9, 2.3, 0.4)
_HEADINGS = (
    *(Text("File", "Tệp"), Text("Direction", "Phương"), Text("Unit", "Đơn vị"), Text("Step (s)", "Bước (s)")),
    *(Text("Scale factor", "Hệ số tỷ lệ"), Text("Length (s)", "Thời lượng (s)"), Text("PGA (g)", "PGA (g)")),
    Text("Waveform", "Dạng sóng"),
)


def page() -> None:
    with st.sidebar:
        site, structure = site_form(), structure_form()
        rules = inputs.panel(
            tr("Ceiling, and how pairs are judged", "Mức trần và cách kiểm tra cặp"), "max_ratio", "combine"
        )
    result = st.container(key="check_result")
    uploads = _uploads_form()
    if not any(uploads.files.values()):
        address.clear("check_all")  # what was said of earlier files must not pass to the next
        with result:
            _invitation()
        return
    plan = computed("check_plan", uploads, lambda: listed_files(uploads))
    entries = [] if plan.kept else _grid(uploads, plan)
    directions = {*(entry.direction for entry in entries if entry), *(plan.kept.basis.directions if plan.kept else ())}
    with rules:
        acceptance = acceptance_form("Y" in directions)
    with result:
        if None in entries:
            notice(
                "warning",
                tr(
                    "Complete or remove the files marked below.",
                    "Hãy bổ sung thông tin hoặc bỏ các tệp được đánh dấu bên dưới.",
                ),
            )
            return
        if site is None or structure is None:
            notice(
                "info",
                tr("Give the site, the ground and T1 on the left.", "Hãy nhập địa điểm, loại nền và T1 ở bên trái."),
            )
            return
        given, store = (uploads, [each for each in entries if each], (site, structure, acceptance)), catalog()
        suite = at_once(
            "check",
            (given, records_state(store)),
            lambda _: check_listed(*given, store),
            tr("Checking…", "Đang kiểm tra…"),
        )
        # One line, so that the grid stays where it is while it is being corrected.
        notice(verdict_tone(suite), title=headline(suite))
    show_verdict(suite)
    hand_over(suite, "check")
    if plan.kept:
        _own_files(suite)
    if plan.notes:
        notice("warning", *plan.notes)
    show_suite(suite, "check")


def _invitation() -> None:
    st.title(tr("Check anybody's suite", "Kiểm tra một bộ giản đồ có sẵn"))
    note(
        tr(
            "Upload the accelerograms, or a zip of them, such as giatoc's own. Each file's unit, step, scale factor "
            "and "
            "direction are then shown, and can be corrected. The nth files of X, Y and Z act together.",
            "Hãy tải lên các giản đồ gia tốc, hoặc một tệp zip chứa chúng, kể cả tệp zip của giatoc. Đơn vị, bước thời "
            "gian, hệ số tỷ lệ và phương của từng tệp sẽ hiện ra để bạn sửa. Các tệp cùng thứ tự của X, Y, Z tác động "
            "đồng thời.",
        )
    )


def _uploads_form() -> Uploads:
    titles = (
        tr("Direction X, all files, or a zip", "Phương X, mọi tệp, hoặc tệp zip"),
        tr("Direction Y (optional)", "Phương Y (nếu có)"),
        tr("Direction Z (optional)", "Phương Z (nếu có)"),
    )
    *columns, last = st.columns(4)
    files = {}
    for direction, title, column in zip(DIRECTIONS, titles, columns, strict=True):
        with column:
            files[direction] = uploads(title, f"check_{direction}", _MOST_FILES)
    with last:
        sheet = upload(tr("Sheet of units and factors (optional)", "Bảng kê đơn vị, hệ số (nếu có)"), "check_sheet")
    return Uploads(files, sheet)


def _grid(uploads: Uploads, plan: Plan) -> list[FileEntry | None]:
    """None for a file that cannot be read yet. Each cell is an input of its own, so none is lost to a quick click."""
    bare = [look_at(as_source(each.file), None, None, plan.companions) for each in plan.files]
    common: tuple[str | None, float | None] = (None, None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if lacking := sum(bool(look.needs) for look in bare):
            note(
                tr(
                    "{n} file(s) state no unit or no time step. Neither is guessed: give them here for all, or in "
                    "each row.",
                    "{n} tệp không ghi đơn vị hoặc bước thời gian. Chương trình không đoán: hãy nhập chung tại đây, "
                    "hoặc ở từng dòng.",
                    n=lacking,
                )
            )
            common = unit_and_step("check_all", "–")
    with st.container(key="check_grid", gap="xxsmall"):
        for heading, column in zip(
            _HEADINGS, st.columns(_WIDTHS, gap="xsmall", vertical_alignment="bottom"), strict=False
        ):
            column.caption(tr(heading))
        entries = [_row(uploads, each, look, common, plan) for each, look in zip(plan.files, bare, strict=True)]
    if any(entry and entry.direction in ("Y", "Z") for entry in entries):
        return [entry and replace(entry, direction=entry.direction or "X") for entry in entries]
    return entries


def _row(
    uploads: Uploads, planned: PlannedFile, bare: Look, common: tuple[str | None, float | None], plan: Plan
) -> FileEntry | None:
    """An empty cell takes the sheet's value, else the one given for all; that value is shown in it."""
    file, entry = as_source(planned.file), planned.entry
    key = f"check_{fingerprint(file)[:6]}"
    with st.container(key=key, gap="xxsmall"):
        cells = st.columns(_WIDTHS, gap="xsmall", vertical_alignment="center")
        with cells[0]:
            note(entry.name)
        with cells[1]:
            choices = {each: str(each) for each in DIRECTIONS}
            direction = inputs.one_of(
                label("--direction"), f"{key}_direction", choices, entry.direction, labelled=False
            )
        unit, dt, factor = entry.unit, entry.dt, entry.factor
        stated, in_file = bare.reading or look_at(file, "g", 0.01, plan.companions).reading, tr(" (file)", " (tệp)")
        try:
            with cells[2]:
                usual = unit or (common[0] if "unit" in bare.needs else None)
                own = stated.unit if stated and "unit" not in bare.needs else None
                hint = UNITS.get(shown := usual or own or "?", shown) + in_file * (not usual and bool(own))
                unit = inputs.at_most_one_of(label("--unit"), f"{key}_unit", UNITS, hint, labelled=False) or usual
            with cells[3]:
                step = number(stated.channels[0].motion.dt) + in_file if stated and "dt" not in bare.needs else "?"
                dt = dt or (common[1] if "dt" in bare.needs else None)
                dt = _cell(label("--dt"), f"{key}_dt", (SHORTEST_STEP_S, LONGEST_STEP_S), dt, step)
            with cells[4]:
                factor = _cell(tr(_HEADINGS[4]), f"{key}_factor", (1e-6, 999), factor, "1")
            other = overruled(file, unit, dt, plan.companions)
            look = look_at(other.file, other.unit, other.dt) if other else look_at(file, unit, dt, plan.companions)
        except InputError as error:
            look = Look(None, (), error.text)
        with cells[8]:
            _removal(uploads, file.content, key)
        if look.reading is None:
            if look.needs:
                with cells[7]:
                    notice("warning", tr("Unit or step is missing", "Thiếu đơn vị hoặc bước"))
            else:
                notice("bad", look.refusal or "")
            return None
        channels = look.reading.channels
        motion = next((each for each in channels if each.role == USUAL_ROLES[direction]), channels[0]).motion
        with cells[5]:
            note(number(motion.duration, ".1f"))
        with cells[6]:
            note(number(motion.pga * (factor or 1) / G, ".3g"))
        with cells[7]:
            note(waveform(motion))
    return replace(
        entry, unit=unit, dt=dt, factor=factor, direction=direction if entry.direction or direction != "X" else None
    )


def _cell(title: str, key: str, bounds: Sequence[float], usual: float | None, empty: str) -> float | None:
    hint = str(number(usual, "g")) if usual else empty
    return inputs.optional_number(title, key, bounds[0], bounds[1], hint, labelled=False) or usual


def _removal(uploads: Uploads, content: bytes, key: str) -> None:
    """Not for a file within a zip."""
    holders = {each: files for each, files in uploads.files.items() if any(f.content == content for f in files)}
    if holders and st.button(
        "", key=f"{key}_remove", icon=":material/close:", type="tertiary", help=tr("Remove", "Bỏ")
    ):
        address.change(
            {f"check_{each}": shelf.keep([f for f in files if f.content != content]) for each, files in holders.items()}
        )


def _own_files(suite: Suite) -> None:
    note(
        tr(
            "This is giatoc's own zip: its files are in g and the scale factors shown are already applied. To correct "
            "one, upload them "
            "unzipped.",
            "Đây là tệp zip của giatoc: các tệp theo đơn vị g và đã nhân sẵn hệ số ghi trong bảng. Muốn sửa, hãy giải "
            "nén rồi tải từng "
            "tệp lên.",
        )
    )
    table(
        _HEADINGS,
        (
            [
                *(PurePosixPath(series.source.file).name if series.source else record.name, series.direction),
                *(series.source.unit if series.source else "g", series.motion.dt, series.scale_factor),
                *(number(series.motion.duration, ".1f"), number(series.motion.pga / G, ".3g")),
                waveform(series.motion),
            ]
            for record in suite.records
            for series in record.series
        ),
    )
