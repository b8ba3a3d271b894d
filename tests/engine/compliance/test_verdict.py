import numpy as np
import pytest

from engine.compliance.criteria import Acceptance, Criteria, Requirement
from engine.compliance.verdict import Member, judge
from engine.motion import Motion
from engine.site.target import TableSpectrum
from engine.spectra import psa
from engine.units import G

BAND = (0.2, 2.0)
PERIODS = np.geomspace(*BAND, 2001)


def shaking(seed):
    return Motion(np.random.default_rng(seed).standard_normal(1500) * np.hanning(1500), 0.01)


MOTIONS = [shaking(seed) for seed in range(3)]
MEMBERS = [Member(f"m{n}", {"X": motion}) for n, motion in enumerate(MOTIONS)]


@pytest.fixture(scope="module")
def own():
    """own(spectrum, pga): a target that the three motions' mean meets at these ratios."""
    mean = np.mean([psa(motion, PERIODS) for motion in MOTIONS], axis=0) / G
    peak = np.mean([motion.pga for motion in MOTIONS]) / G
    return lambda spectrum=1.0, pga=1.0: TableSpectrum(tuple(PERIODS), tuple(mean / spectrum), peak / pga)


def broken(members, target, directions="X", **acceptance):
    criteria = Criteria(tuple(Requirement(each, target, BAND) for each in directions), Acceptance(**acceptance))
    verdict = judge(members, criteria)
    found = [f"{rule.key} {rule.direction}" for rule in verdict.rules if not rule.passed] + list(
        map(str, verdict.faults)
    )
    assert verdict.compliant == (not found)
    return found


def test_each_bound_is_sharp(own):
    assert broken(MEMBERS, own(0.901, 1.0001), max_ratio=0.92) == []
    assert broken(MEMBERS, own(0.899, 1.0001)) == ["spectrum X"]
    assert broken(MEMBERS, own(0.901, 0.9999)) == ["pga X"]
    assert broken(MEMBERS, own(1.301), max_ratio=1.3) == ["ceiling X"]
    assert broken(MEMBERS[:2], own(3, 3)) == ["count X"]


@pytest.mark.parametrize("place", [0, 777, -1])
def test_a_dip_at_one_period_or_at_an_end_of_the_band_is_found(own, place):
    ratios = np.ones(PERIODS.size)
    ratios[place] = 0.89
    assert broken(MEMBERS, own(ratios)) == ["spectrum X"]


def test_directions_are_judged_apart_unless_combined(own):
    pairs = [Member(f"m{n}", {"X": MOTIONS[n].scaled(1.3), "Y": MOTIONS[n - 1].scaled(0.8)}) for n in range(3)]
    assert broken(pairs, own(), "XY") == ["pga Y", "spectrum Y"]
    assert broken(pairs, own(), "XY", combination="mean") == []
    assert broken(pairs, own(), "XY", combination="mean", multiple=1.2) == ["spectrum XY"]
    assert broken(MEMBERS, own(), "XY") == ["count Y"]


def test_one_motion_never_counts_twice_or_acts_in_two_directions(own):
    late = Motion(np.r_[np.zeros(57), -2 * MOTIONS[0].acceleration], 0.01)
    assert broken([*MEMBERS, Member("copy", {"X": late})], own(3, 3)) == ["m0 and copy are one motion, counted twice."]
    doubled = [Member(each.name, dict.fromkeys("XY", each.motions["X"])) for each in MEMBERS]
    assert all("3.2.3.1.1" in fault for fault in broken(doubled, own(), "XY")) and broken(doubled, own(), "XY")


def test_silence_a_short_usable_period_and_a_brief_synthetic_record_fail(own):
    def with_fourth(motion, **facts):
        return broken([*MEMBERS, Member("fourth", {"X": motion}, **facts)], own(3, 3))

    brief = Motion(shaking(9).acceleration[400:1100], 0.01)
    assert with_fourth(brief, usable_period_s=2) == []
    assert with_fourth(brief, usable_period_s=1.99) == ["usable_period X"]
    assert with_fourth(brief, needs_stationary_part=True) == ["stationary X"]
    tone = Motion(np.sin(np.arange(1500) * 0.1), 0.01)
    assert "pure tones" in with_fourth(tone)[0] and with_fourth(tone, may_ring=True) == []
    assert "silent" in with_fourth(brief.scaled(0))[0]
