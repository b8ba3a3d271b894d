import numpy as np
import pytest

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.values.suites.suite import Series, Suite, SuiteRecord
from app.workflows.site.hazard import design_basis
from app.workflows.suites.retiming import resampled, retimed
from catalog.model.metadata import Metadata
from catalog.model.record import Record
from engine.motion import Motion


def burst(frequency, times):
    return np.sin(2 * np.pi * frequency * times) * np.sin(np.pi * np.minimum(times / 10, 1)) ** 2


@pytest.fixture
def suite():
    random = np.random.default_rng(0)
    records = tuple(
        SuiteRecord(Record(Metadata(name=str(dt)), {}), (Series("X", Motion(np.r_[0, random.normal(size=n), 0], dt)),))
        for n, dt in ((499, 0.02), (1999, 0.01), (999, 0.005))
    )
    return Suite("checked", design_basis(Site(agr_g=0.1, ground="A"), Structure(1)), records, "giatoc check a")


def test_the_finest_step_and_the_longest_length_keep_the_spectra(suite):
    common, changes = retimed(suite, "finest", "longest")
    assert {(each.series[0].motion.dt, each.series[0].motion.npts) for each in common.records} == {(0.005, 4001)}
    np.testing.assert_allclose(common.verdict.fits[0].spectra, suite.verdict.fits[0].spectra, rtol=1e-3)
    assert len(changes) == 2 and common.notes == changes
    assert common.command == "giatoc check a --export-dt 0.005 --export-length 20"


def test_a_suite_that_needs_no_change_is_left_alone(suite):
    common, _ = retimed(suite, "finest", "longest")
    assert retimed(common, 0.005, 20) == (common, ())


def test_retiming_again_adds_a_command(suite):
    again, _ = retimed(retimed(suite, 0.01, None)[0], 0.02, None)
    assert again.command.splitlines() == [
        "giatoc check a --export-dt 0.01",
        "giatoc export suite --export-dt 0.02 --out suite2",
    ]


@pytest.mark.parametrize("step", [0.02, 0.013])
def test_a_coarser_step_keeps_what_it_can_carry_and_aliases_nothing(step):
    times = np.arange(2001) * 0.005
    coarse = resampled(Motion(burst(7, times) + burst(45, times), 0.005), step)
    assert coarse.duration >= 10
    np.testing.assert_allclose(coarse.acceleration, burst(7, coarse.times()), atol=1e-3)
