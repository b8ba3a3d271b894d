"""Both generators on their papers' examples, and the wavelet-packet model beside a ground-motion model."""

import time

import numpy as np

from app.values.artificial.production import GenerationRequest, Production
from app.values.artificial.recipes import FourierRecipe, WaveletRecipe
from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.artificial.generation import generate_records
from benchmarks.common import print_table
from engine.generation.envelopes import Compound
from engine.motion import Floats
from engine.spectra import psa
from engine.units import CM_PER_M, G

FOURIER_EXAMPLE = GenerationRequest(
    Site(agr_g=0.11, ground="D", importance=1.25),
    Structure(band_s=(0.02, 5.0)),
    FourierRecipe(Compound(5, 25, 40.96)),
    count=20,
    components=2,
)
THESIS_EXAMPLE = GenerationRequest(Site(agr_g=0.0976, ground="A"), recipe=WaveletRecipe(6.2, 11, 15, 800), count=18)
# Table 3.5 of the thesis (average, least, most), and the factor from a measure's own unit to the table's.
_THESIS = {
    "pga_g": ("PGA cm/s²", G * CM_PER_M, (95.16, 73.69, 105.74)),
    "pgv_cm_s": ("PGV cm/s", 1, (7.11, 5.61, 8.31)),
    "a_rms_g": ("RMS acceleration cm/s²", G * CM_PER_M, (28.37, 24.89, 32.82)),
    "arias_m_s": ("Arias cm/s", CM_PER_M, (10.70, 8.60, 14.40)),
    "t5_95_s": ("t5-95 s", 1, (7.54, 5.70, 10.62)),
}
_NGA_PERIODS = np.array([0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3])
_NARROW_BAND = Structure(band_s=(0.9, 1))
_BATCHES, _BATCH_SIZE = 10, 200


def _range(values: list[float]) -> str:
    return f"{np.mean(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def _example(title: str, request: GenerationRequest) -> Production:
    start = time.process_time()
    production = generate_records(request)
    cpu_s = time.process_time() - start
    found, records = production.comparisons, production.suite.records
    rows: list[tuple[str, object]] = [
        ("RMS misfit %", _range([100 * each.misfit.rms for each in found])),
        ("Worst ordinate %", _range([100 * each.misfit.worst for each in found])),
        ("t5-95 s", _range([each.after["t5_95_s"] for each in found])),
        ("PGD cm", _range([each.after["pgd_cm"] for each in found])),
        ("All within tolerance", production.succeeded),
        ("Suite compliant", production.suite.compliant),
        ("CPU s for each component", f"{cpu_s / len(found):.2f}"),
    ]
    if request.components > 1:
        rows.append(("Correlation within a pair", _range([abs(record.correlation or 0) for record in records])))
    print_table(title, ("Figure", "Average (least to most)"), rows)
    return production


def _beside_thesis(production: Production) -> None:
    measures = [record.series[0].measures for record in production.suite.records]
    rows = [
        (label, _range([factor * getattr(each, name) for each in measures]), "{} ({} to {})".format(*thesis))
        for name, (label, factor, thesis) in _THESIS.items()
    ]
    print_table("Those records beside the thesis's", ("Measure", "giatoc", "Thesis"), rows)


def _spectra(recipe: WaveletRecipe, seed: int) -> Floats:
    """In g, one row a motion. The site plays no part in an unmatched motion."""
    request = GenerationRequest(THESIS_EXAMPLE.site, _NARROW_BAND, recipe, _BATCH_SIZE, seed=seed)
    return np.array([psa(each.motions["X"], _NGA_PERIODS) for each in generate_records(request).suite.records]) / G


def _beside_nga() -> None:
    import pygmm

    rows = []
    for distance in (10, 30):
        # The wavelet-packet model knows no mechanism.
        model = pygmm.BooreStewartSeyhanAtkinson2014(pygmm.Scenario(mag=7, dist_jb=distance, v_s30=400, mechanism="U"))
        recipe = WaveletRecipe(7, distance, distance, 400, matched=False)
        ratios = np.array([_spectra(recipe, seed) for seed in range(_BATCHES)]) / model.interp_spec_accels(_NGA_PERIODS)
        within = (np.abs(np.log(np.median(ratios, axis=1))) <= np.log(1.5)).all(axis=1).sum()
        for label, chosen, verdict in (
            (f"{_BATCH_SIZE}, seed 0", ratios[:1], ""),
            (f"{_BATCHES * _BATCH_SIZE}, {_BATCHES} seeds", ratios, f"{within} of {_BATCHES}"),
        ):
            rows.append([distance, label, *(f"{ratio:.3f}" for ratio in np.median(chosen, axis=(0, 1))), verdict])
    print_table(
        "Median of unmatched motions over Boore et al. (2014): M 7, Vs30 400 m/s",
        ("Rrup km", "Motions", *(f"{period:g} s" for period in _NGA_PERIODS), "Seeds within a factor 1.5"),
        rows,
    )


def main() -> None:
    generate_records(GenerationRequest(THESIS_EXAMPLE.site, _NARROW_BAND, count=1))  # compiles
    _example("Fourier method: the paper's example, 20 pairs", FOURIER_EXAMPLE)
    _beside_thesis(_example("Wavelet packets: the thesis's example, 18 records", THESIS_EXAMPLE))
    _beside_nga()
