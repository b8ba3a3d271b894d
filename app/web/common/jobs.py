"""Work in the background. A result is found only through the inputs that gave it, so none is ever stale.

A job outlives the run of the page that started it: a click, another page or a reload finds it still going.
Its `work` runs in a thread, and must not use Streamlit or the session.
"""

import os
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

import streamlit as st

from app.web.common import address, browser
from app.web.common.elements import notice
from app.web.common.fingerprint import fingerprint
from app.web.common.session import tr
from engine.errors import NotAchievedError
from engine.parallel import Progress

Result = TypeVar("Result")
Work = Callable[[Progress], Result]

_MOST_KEPT = 60
_POLL_S = 0.25
# Beyond this, jobs wait their turn rather than starve each other.
_TURNS = threading.BoundedSemaphore(max(os.cpu_count() or 1, 2) + 2)
_LOCK = threading.RLock()


class _Job(Generic[Result]):
    """`watchers` counts the tabs that wait for it unasked; it stops when the last of them moves on."""

    def __init__(self, key: str, work: Work[Result]) -> None:
        self.key = key
        self.ended = threading.Event()
        self.stopped = False
        self.watchers = 0
        self.steps: tuple[int, int] | None = None
        self.result: Result | None = None
        self.error: Exception | None = None
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _run(self, work: Work[Result]) -> None:
        try:
            with _TURNS:
                self._advance(0, 0)
                self.result = work(self._advance)
        except Exception as error:
            self.error = error
        finally:
            self.ended.set()

    def _advance(self, done: int, total: int) -> None:
        if self.stopped:
            raise NotAchievedError("The work was stopped.", "Công việc đã được dừng lại.")
        self.steps = (done, total)


_JOBS: OrderedDict[str, _Job[Any]] = OrderedDict()


def at_once(name: str, inputs: object, work: Work[Result], label: str) -> Result:
    """Work that starts by itself. Other inputs under the same name take its place."""
    key = fingerprint((name, inputs))
    job: _Job[Result] | None = st.session_state.get(f"job.{name}")
    if job is None or job.key != key or job.error:
        with _LOCK:
            if job is not None:
                job.watchers -= 1
                job.stopped = not job.watchers and not job.ended.is_set()
            job = _found(key) or _started(key, work)
            job.watchers += 1
        st.session_state[f"job.{name}"] = job
    return _awaited(job, label)


def on_request(name: str, inputs: object, work: Work[Result], label: str, typed_in: bool = True) -> Result | None:
    """Work that a button starts, and that goes on whatever is typed meanwhile. With no `inputs`, it cannot start.

    Inputs that were not `typed_in` cannot be gone back to, so that is not offered.
    """
    key, typed = fingerprint((name, inputs)), address.used()
    own, own_inputs = st.session_state.get(f"job.{name}", (None, {}))
    job: _Job[Result] | None = own if own and own.key == key else _found(key)
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button(label, key=name, type="primary", disabled=inputs is None)
        if pressed and inputs is not None and (job is None or job.ended.is_set() or job.stopped):
            if own:
                own.stopped = not own.ended.is_set()
            job = own = _started(key, work)
            st.session_state[f"job.{name}"] = (job, typed)
        elif job and not own:  # found again after a reload
            st.session_state[f"job.{name}"] = (job, typed)
        stop = st.empty()
        going = next((each for each in (job, own) if each and not each.ended.is_set()), None)
        if going and stop.button(tr("Stop", "Dừng"), key=f"{name}_stop"):
            going.stopped = True
    if job is not None:
        try:
            return _awaited(job, tr("Working…", "Đang tính…"))
        finally:
            if job.ended.is_set():
                stop.empty()
    if typed_in and own and not own.stopped and not own.error:
        _left_behind(name, own, own_inputs)
    return None


def forget(name: str) -> None:
    """For work that changes the catalog: once it has been reported, the same inputs may be asked for anew."""
    job, _ = st.session_state.pop(f"job.{name}", (None, {}))
    with _LOCK:
        _JOBS.pop(job.key if job else "", None)


def _left_behind(name: str, job: _Job[Any], typed: dict[str, str]) -> None:
    notice(
        "info",
        tr(
            "The inputs have changed. The result for the earlier ones is kept.",
            "Số liệu nhập đã thay đổi. Kết quả ứng với số liệu trước vẫn được giữ.",
        )
        if job.ended.is_set()
        else tr(
            "The inputs have changed. The work on the earlier ones goes on, and is kept; starting anew stops it.",
            "Số liệu nhập đã thay đổi. Công việc với số liệu trước vẫn tiếp tục và được giữ; chạy lại sẽ dừng nó.",
        ),
    )
    if st.button(
        tr("Back to the earlier inputs", "Quay lại số liệu trước"), key=f"{name}_back", icon=":material/undo:"
    ):
        address.change(typed)


def _found(key: str) -> _Job[Any] | None:
    with _LOCK:
        job = _JOBS.get(key)
        return None if job is None or job.stopped or job.error else job


def _started(key: str, work: Work[Result]) -> _Job[Result]:
    with _LOCK:
        _JOBS[key] = job = _Job(key, work)
        _JOBS.move_to_end(key)
        for old in [each for each in _JOBS.values() if each.ended.is_set()][:-_MOST_KEPT]:
            del _JOBS[old.key]
    return job


def _awaited(job: _Job[Result], label: str) -> Result:
    """Each look at the session lets Streamlit end this run in favour of a newer one."""
    bar, drawn = st.empty(), None
    while not job.ended.wait(_POLL_S):
        browser.show_address()
        done, total = job.steps or (0, 0)
        if job.stopped:
            words = tr("Stopping…", "Đang dừng…")
        elif job.steps is None:
            words = tr("Waiting for other work to finish…", "Đang chờ công việc khác…")
        else:
            words = f"{label} {done}/{total}" if total else label
        if words != drawn:
            bar.progress(min(done / max(total, 1), 1.0), drawn := words)
    bar.empty()
    if job.error:
        raise job.error
    return cast(Result, job.result)
