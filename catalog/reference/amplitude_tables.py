"""The shipped coefficients of the models that give simulated motions their Fourier amplitudes."""

import csv
from functools import cache

import numpy as np

from catalog.resources import shipped
from engine.motion import Floats
from engine.simulation.amplitudes import AmplitudeModel


@cache
def amplitude_model() -> AmplitudeModel:
    """Bayless and Abrahamson (2019) for horizontal motion, with Gülerce and Abrahamson (2011) for vertical."""
    tables = ("bayless_abrahamson_2019.csv", "gulerce_abrahamson_2011.csv", "simulation_adjustment.csv")
    return AmplitudeModel(*map(_columns, tables))


def _columns(name: str) -> dict[str, Floats]:
    lines = (shipped("data") / name).read_text(encoding="utf-8").splitlines()
    headings, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    return dict(zip(headings, np.array(rows, dtype=np.float64).T.copy(), strict=True))
