import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from esdcheck.iso13571 import doses
from esdcheck.iso13571.integration import dose_course, level_course, split_at


def test_the_two_values_of_the_cfast_verification_guide():
    assert doses.convective_rate(100, "full") == pytest.approx(6.74629e-4, rel=1e-6)
    # The published concentrations have three digits.
    assert doses.asphyxiant_rate(13.7, co2_percent=0.0223) == pytest.approx(6.56e-6, rel=4e-3)


@pytest.mark.parametrize(
    ("rate", "minutes"),
    [
        (doses.asphyxiant_rate(3500), 10),
        (doses.asphyxiant_rate(3500, co2_percent=5), 10 / math.e),
        (doses.asphyxiant_rate(0, 100), 22.866),  # 1.2e6 / 10^4.72
        (doses.asphyxiant_rate(0, 100 / math.e, 5), 22.866),
        (doses.convective_rate(100, "light"), 7.9245),  # 5e7 / 10^6.8
        (doses.radiant_rate(10, "burns"), 0.19004),  # 6.9 / 10^1.56
        (doses.radiant_rate(10, "pain"), 0.052875),  # 4.2 / 10^1.9
    ],
)
def test_time_to_a_whole_dose(rate, minutes):
    assert 1 / rate / 60 == pytest.approx(minutes, rel=1e-4)


def test_radiation_counts_from_its_floor():
    assert (doses.radiant_rate([2.499, 2.5], "burns") > 0).tolist() == [False, True]


def test_irritants_add_up():
    tenths = {"hcl": 100, "hbr": 100, "hf": 50, "so2": 15, "no2": 25, "acrolein": 3, "formaldehyde": 25}
    assert doses.irritant_fraction(tenths) == pytest.approx(0.7)


@pytest.mark.parametrize(("threshold", "share"), [(0.3, 0.114), (1, 0.5), (math.e, 0.841)])
def test_share_affected(threshold, share):
    assert doses.share_affected(threshold) == pytest.approx(share, abs=5e-4)


@pytest.mark.parametrize(
    "rate", [doses.asphyxiant_rate, lambda x: doses.convective_rate(x, "full"), lambda x: doses.radiant_rate(x, "pain")]
)
def test_shape_and_nan_are_kept_and_negative_levels_give_nothing(rate):
    np.testing.assert_array_equal(rate(np.array([[-10.0], [np.nan]])), [[0.0], [np.nan]])


def test_the_rates_import_neither_models_nor_units():
    code = "import sys, esdcheck.iso13571.doses; sys.exit(bool({'pydantic', 'pint', 'polars'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def heat_of_ramp(rows):
    """From 20 °C to 320 °C in 10 min."""
    return dose_course(np.array(rows, float), lambda t: doses.convective_rate(20 + t / 2, "full"), 0.3)


@given(st.lists(st.floats(0, 600), max_size=20))
def test_a_ramp_gives_its_closed_form_whatever_its_rows(between):
    reached = (0.3 * 4.61 * 30 * 4.1e8 + 20**4.61) ** (1 / 4.61)
    course = heat_of_ramp(sorted({0, *between, 600}))
    assert course.reached_s == pytest.approx(2 * (reached - 20), abs=1e-3)
    assert course.values[-1] == pytest.approx((320**4.61 - 20**4.61) / (4.61 * 30 * 4.1e8), rel=1e-9)


def test_a_far_last_row_costs_no_precision():
    course = dose_course(np.array([0, 1e6]), lambda t: t / 1000, 0.2)
    assert course.reached_s == pytest.approx(20, abs=1e-2)


def test_only_the_part_of_a_ramp_above_the_floor_counts():
    rows, flux = np.array([0.0, 60.0]), np.array([0.0, 7.0])
    course = dose_course(split_at(rows, flux, 2.5), lambda t: doses.radiant_rate(np.interp(t, rows, flux), "burns"), 9)
    assert course.values[-1] == pytest.approx((7**2.56 - 2.5**2.56) / (2.56 * 7 * 6.9), rel=1e-9)
    assert course.reached_s is None


@pytest.mark.parametrize(
    ("levels", "reached"), [([0, 4, 0], 2.5), ([2, 0, 0], 0), ([0, 0.5, 1], 20), ([0, 0.99, 0.99], None)]
)
def test_a_level_counts_when_first_reached(levels, reached):
    assert level_course(np.array([0.0, 10, 20]), np.array(levels, float), 1).reached_s == reached


def test_nan_is_never_tenable():
    with pytest.raises(ArithmeticError):
        level_course(np.array([0.0, 1]), np.array([0, np.nan]), 1)
