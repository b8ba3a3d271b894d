"""Published ground-motion models, from pygmm, for the scenarios that giatoc simulates."""

import logging
import math
import warnings

import numpy as np
import pygmm

from engine.simulation.scenario import Scenario
from engine.spectra import psa
from engine.units import G

FITTED = (pygmm.AbrahamsonSilvaKamai2014, pygmm.BooreStewartSeyhanAtkinson2014, pygmm.ChiouYoungs2014)
NOT_FITTED = (pygmm.CampbellBozorgnia2014,)


def predicted(model, scenario: Scenario, **others):
    """The model's result for a vertical strike-slip fault. Its complaints about a value's range are dropped."""
    top = scenario.rupture_top_km
    rjb = math.sqrt(scenario.rrup_km**2 - top**2)
    values = {"mag": scenario.magnitude, "dist_rup": scenario.rrup_km, "v_s30": scenario.vs30_m_s, **others}
    logging.disable(logging.WARNING)
    try:
        with warnings.catch_warnings(action="ignore"):
            return model(pygmm.Scenario(dist_jb=rjb, dist_x=-rjb, mechanism="SS", dip=90, depth_tor=top, **values))
    finally:
        logging.disable(logging.NOTSET)


def ln_medians(models, scenario: Scenario, periods) -> np.ndarray:
    """ln PSA in g: a row for each model."""
    return np.log([predicted(model, scenario).interp_spec_accels(periods) for model in models])


def ln_spectra(draws, periods) -> np.ndarray:
    """ln PSA in g, by draw, component and period."""
    return np.log([[psa(motion, periods) / G for motion in draw.values()] for draw in draws])
