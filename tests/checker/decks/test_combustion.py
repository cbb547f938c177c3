import numpy as np
import pytest

from esdcheck.esd.combustion import PowerCurve, air_needed, gaps, production, smoothed_gaps
from esdcheck.quantities import Measure

RISE = PowerCurve.of([0, 100, 200, 300], [0, 1000, 1000, 0])


def test_the_guidance_example_of_source_terms():
    assert production(Measure.of(4, "%"), Measure.of(24000, "kJ/kg")).to("g/MJ") == pytest.approx(40 / 24)


def test_only_a_nil_yield_needs_no_heat_of_combustion():
    assert production(Measure.of(0), None).magnitude == 0
    assert production(Measure.of(0.04), None) is None


def test_note_16():
    assert air_needed(Measure.of(200, "MW")).to("m³/s") == pytest.approx(55, abs=0.5)


def test_means_and_plateaus():
    assert RISE.means(np.array([0.0, 50, 150, 400])) == pytest.approx([250, 875, 400])
    assert RISE.plateaus(500) == [(50, 250)]
    assert RISE.plateaus(1001) == []


def test_gaps_leave_out_the_time_around_a_jump():
    step = PowerCurve.of([0, 100, 100, 200], [0, 0, 1000, 1000])
    assert [gap.size for gap in gaps(PowerCurve.of([99, 102], [0, 1000]), step, 200, 3)] == [0, 0]
    assert gaps(PowerCurve.of([100, 110], [0, 1000]), step, 200, 3)[0] == (103, 300, 1000)


def test_rows_are_means_over_the_interval_before_them():
    edges, means = np.array([0.0, 100, 200, 300]), np.array([500.0, 1000, 500])
    assert [gap.size for gap in smoothed_gaps(edges, means, RISE, 60)] == pytest.approx([0, 0])
    assert smoothed_gaps(edges, means * [1, 0.8, 1], RISE, 60)[0] == pytest.approx((150, 800, 1000))
    assert smoothed_gaps(edges, means * [1, 0.7, 1], RISE, 999)[0] == pytest.approx((150, 1700 / 3, 2000 / 3))
