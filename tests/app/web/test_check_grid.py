"""What the grid of the page “Check” makes of files with several channels."""

import numpy as np
import pytest

from app.values.site.site import Site
from app.values.site.structure import Structure
from app.workflows.suites.check_grid import Uploads, check_listed, listed_files
from catalog.formats.common.reading import SourceFile
from engine.compliance.criteria import Acceptance
from tests.app.web.samples import shaking


def pair(seed):
    rows = zip(np.arange(1500) / 100, shaking(seed), shaking(seed + 10) / 2, strict=True)
    lines = ["time (s),NS (cm/s2),EW (cm/s2)", *(f"{t:.2f},{x},{y}" for t, x, y in rows)]
    return SourceFile(f"pair{seed}.csv", "\n".join(lines).encode())


def test_files_that_each_hold_a_pair_act_in_x_and_y(starter_catalog):
    uploads = Uploads({"X": tuple(map(pair, range(3)))})
    entries = [each.entry for each in listed_files(uploads).files]
    basis = (Site(agr_g=0.1, ground="C"), Structure(1.0), Acceptance())
    suite = check_listed(uploads, entries, basis, starter_catalog)
    peaks = [sorted(motion.pga for motion in record.motions.values()) for record in suite.records]
    assert suite.basis.directions == ("X", "Y") and np.array(peaks) == pytest.approx(np.array([[0.5, 1]] * 3))
