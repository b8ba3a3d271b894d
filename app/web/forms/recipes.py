"""How records are to be generated."""

from dataclasses import replace

import streamlit as st

from app.values.artificial.recipes import FourierRecipe, Recipe, WaveletRecipe, site_vs30
from app.values.site.site import Site
from app.web.common.session import tr
from app.web.forms import inputs
from app.workflows.site.sources import rank_sources
from engine.generation.envelopes import Compound, Exponential
from engine.text import Text

_LONGEST_S = 120
_ENVELOPES = {
    "default": Text("Automatic, with Ts ≥ 10 s", "Tự động, với Ts ≥ 10 s"),
    "compound": Text("Rise, plateau and decay", "Tăng, ổn định và tắt dần"),
    "exponential": Text("Exponential", "Hàm mũ"),
}


def recipe_form(method: str, site: Site | None) -> Recipe | None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        return _fourier() if method == "fourier" else _wavelet(site)


def _fourier() -> FourierRecipe:
    kind = inputs.one_of(tr("Envelope", "Đường bao"), "envelope", _ENVELOPES)
    if kind == "default":
        return FourierRecipe()
    defaults = {"tb": 5, "tc": 25, "td": 40.96} if kind == "compound" else {"tp": 8, "td": 40.96}
    times = [inputs.given_number(f"{name} (s)", f"envelope_{name}", 0.1, _LONGEST_S, t) for name, t in defaults.items()]
    return FourierRecipe(Compound(*times) if kind == "compound" else Exponential(*times))


def _wavelet(site: Site | None) -> WaveletRecipe | None:
    sources = rank_sources()
    choices = {place: f"{source.name} (M {source.magnitude:g})" for place, source in enumerate(sources)}
    other = {-1: tr("Another earthquake", "Trận động đất khác")}
    place = inputs.one_of(tr("Source, seen from Ba Đình", "Nguồn động đất, tính từ Ba Đình"), "source", choices | other)
    if place < 0:
        magnitude = inputs.given_number("Mw", "mw", 4, 8.5, 6.2)
        rrup = inputs.given_number("Rrup (km)", "rrup", 0, 300, 11)
        rhyp = inputs.given_number("Rhyp (km)", "rhyp", 0, 500, 18.6)
    vs30 = inputs.optional_number("Vs30 (m/s)", "site_vs30", 100, 2000, tr("By ground type", "Theo loại nền"))
    matched = inputs.switch(tr("Match to the target", "Khớp theo phổ mục tiêu"), "wavelet_matched", True)
    if site is None:
        return None
    if place < 0:
        return WaveletRecipe(magnitude, rrup, rhyp, site_vs30(site.ground, vs30), matched)
    return replace(WaveletRecipe.for_source(sources[place], site.ground, vs30), matched=matched)
