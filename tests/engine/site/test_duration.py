import itertools

import pygmm
import pytest

from engine.site.duration import median_duration


def test_the_median_is_pygmm_s_on_every_branch():
    for magnitude, rrup, vs30 in itertools.product((4.5, 5.2, 5.3, 7.4, 7.9), (1, 11, 49, 200), (200, 600, 1000)):
        model = pygmm.AfshariStewart2016(pygmm.Scenario(mag=magnitude, dist_rup=rrup, v_s30=vs30, mechanism="SS"))
        assert median_duration(magnitude, rrup, vs30) == pytest.approx(model.duration["D_5t95"], rel=1e-9)
