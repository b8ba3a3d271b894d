"""How records are to be generated."""

import math
from dataclasses import replace

import streamlit as st

from app.values.artificial.recipes import FourierRecipe, Recipe, StochasticRecipe, WaveletRecipe, site_vs30
from app.values.site.site import Site
from app.web.common.elements import number
from app.web.common.labels import label
from app.web.common.session import tr
from app.web.forms import inputs
from app.workflows.site.sources import rank_sources
from engine.generation.envelopes import Compound, Exponential
from engine.text import Text

_LONGEST_S = 120
_USUAL_DEPTH_KM = 15
_ENVELOPES = {
    "default": Text("Automatic, with Ts ≥ 10 s", "Tự động, với Ts ≥ 10 s"),
    "compound": Text("Rise, plateau and decay", "Tăng, ổn định và tắt dần"),
    "exponential": Text("Exponential", "Hàm mũ"),
}


def recipe_form(method: str, site: Site | None) -> Recipe | None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        return _fourier() if method == "fourier" else _from_earthquake(method, site)


def _fourier() -> FourierRecipe:
    kind = inputs.one_of(tr("Envelope", "Đường bao"), "envelope", _ENVELOPES)
    if kind == "default":
        return FourierRecipe()
    defaults = {"tb": 5, "tc": 25, "td": 40.96} if kind == "compound" else {"tp": 8, "td": 40.96}
    times = [inputs.given_number(f"{name} (s)", f"envelope_{name}", 0.1, _LONGEST_S, t) for name, t in defaults.items()]
    return FourierRecipe(Compound(*times) if kind == "compound" else Exponential(*times))


def _from_earthquake(method: str, site: Site | None) -> StochasticRecipe | WaveletRecipe | None:
    sources = {source.name: source for source in rank_sources()}
    choices = {name: f"{name} (M {number(source.magnitude)})" for name, source in sources.items()}
    choices["other"] = tr("Another earthquake", "Trận động đất khác")
    source = sources.get(
        inputs.one_of(tr("Source, seen from Ba Đình", "Nguồn động đất, tính từ Ba Đình"), "made_source", choices)
    )
    if source is None:
        magnitude = inputs.given_number(label("--mw"), "mw", 4, 8.5, 6.2)
        rrup = inputs.given_number(label("--rrup"), "rrup", 0, 400, 11)
        rhyp = (
            inputs.given_number(label("--rhyp"), "rhyp", 0, 500, round(math.hypot(rrup, _USUAL_DEPTH_KM), 1))
            if method == "wavelet"
            else 0
        )
    vs30 = inputs.optional_number(label("--site-vs30"), "site_vs30", 100, 2000, tr("By ground type", "Theo loại nền"))
    matched = method == "wavelet" and inputs.switch(
        tr("Match to the target", "Khớp theo phổ mục tiêu"), "wavelet_matched", True
    )
    if site is None:
        return None
    vs30 = site_vs30(site.ground, vs30)
    if method == "stochastic":
        return (
            StochasticRecipe.for_source(source, site.ground, vs30)
            if source
            else StochasticRecipe(magnitude, rrup, vs30)
        )
    if source is None:
        return WaveletRecipe(magnitude, rrup, rhyp, vs30, matched)
    return replace(WaveletRecipe.for_source(source, site.ground, vs30), matched=matched)
