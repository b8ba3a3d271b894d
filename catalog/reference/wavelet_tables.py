"""The shipped coefficients of Yamamoto and Baker's wavelet-packet model."""

import csv
from collections.abc import Sequence
from functools import cache

import numpy as np

from catalog.resources import shipped
from engine.generation.regression import PARAMETERS, Regression
from engine.motion import Floats

_TERMS = ("const", "M", "lnM", "expM", "Rhyp_minus_Rrup", "ln_sqrt_Rrup2_h2", "lnVs30")


@cache
def wavelet_regression() -> Regression:
    h_km, within, between = _table("coefficients", ("h_km", "sigma_intra", "tau_inter")).T
    covariance = np.outer(within, within) * _table("correlation_intra", PARAMETERS)
    covariance += np.outer(between, between) * _table("correlation_inter", PARAMETERS)
    return Regression(_table("coefficients", _TERMS), h_km, covariance)


def _table(name: str, columns: Sequence[str]) -> Floats:
    lines = (shipped("data") / f"yamamoto_baker_{name}.csv").read_text(encoding="utf-8").splitlines()
    rows = {row["parameter"]: row for row in csv.DictReader(line for line in lines if not line.startswith("#"))}
    return np.array([[float(rows[parameter][column]) for column in columns] for parameter in PARAMETERS])
