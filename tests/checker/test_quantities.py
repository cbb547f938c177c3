import csv
import re

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from esdcheck.base.errors import BadValueError
from esdcheck.quantities import Measure, read_measure, read_number
from esdcheck.quantities.units import registry
from esdcheck.quantities.vocabulary import WORDS
from support import DATA

with (DATA / "quantities.tsv").open(encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['text']}-{row['language']}")
def test_values_as_engineers_write_them(row):
    if row["value"].startswith("refuse"):
        with pytest.raises(BadValueError):
            read_measure(row["text"], row["language"], row["in_unit"])
    else:
        measure = read_measure(row["text"], row["language"], row["in_unit"])
        expected = float(re.split(",", row["value"])[0])
        assert measure.to(row["in_unit"]) == pytest.approx(expected, rel=1e-9)
        assert measure.quantity.m_as(row["in_unit"]) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "language", "unit", "cause"),
    [
        ("1,500 m", "en", "m", "1.5 or 1500"),
        ("1,500 m", None, "m", "1.5 or 1500"),
        ("3.000 ppm", "fr", "ppm", "3 or 3000"),
        ("1.855 véh/h", "fr", "1/h", "1.855 or 1855"),
        ("1:30", "fr", "s", "90 s or 90 min"),
        ("20 m", "fr", "s", "a length, where a duration is needed"),
        ("20", "fr", "s", "no unit"),
        ("3000", "fr", "ppm", "no unit"),
        ("30 mW", "fr", "MW", "Write MW"),
        ("3000 mg/m3", "fr", "ppm", "a mass concentration, where a volume fraction"),
        ("3 g/kg", "fr", "ppm", "a mass fraction, where a volume fraction"),
        ("1e999 m", "en", "m", "not a number"),
        ("1 50 m", "fr", "m", "not a number"),
        ("1,2,3 m", "fr", "m", "not a number"),
        ("20-30 min", "fr", "s", "not a known unit"),
        ("10-20 m", "fr", "m", "not a number"),
        ("5 furlongs", "en", "m", "not a known unit"),
    ],
)
def test_a_refusal_names_its_cause(text, language, unit, cause):
    with pytest.raises(BadValueError, match=cause):
        read_measure(text, language, unit)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1.500,5 m", "m", 1500.5),
        ("1.667 g/MJ", "g/MJ", 1.667),
        ("0,064", "", 0.064),
        ("3.105 m", "m", 3.105),
        ("9,9.10-3 /an", "1/year", 0.0099),
        ("5 10-4 /an", "1/year", 0.0005),
        ("1 h 05 min 10 s", "s", 3910),
        ("1'30\"", "s", 90),
        ("PR 1+020", "m", 1020),
        ("1+250", "m", 1250),
        ("3000 ppm vol", "%", 0.3),
        ("0,3 % v/v", "ppm", 3000),
        ("0,3 vol %", "ppm", 3000),
        ("2 pour 10^8 véh.km", "1/km", 2e-8),
        ("1 kJ/kg/°C", "J/kg/K", 1000),
        ("80 degrés Celsius", "K", 353.15),
    ],
)
def test_more_french_habits(text, unit, value):
    assert read_measure(text, "fr", unit).to(unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "step"), [("7.9e-2", 1e-3), ("2,81", 0.01), ("1 500", 1), ("10⁻³", 1e-3), ("0.50", 0.01)]
)
def test_the_written_precision_is_kept(text, step):
    assert read_number(text, "fr").step == pytest.approx(step)


def test_the_written_unit_is_kept():
    assert read_measure("1800 uvp/h", "fr").unit.has("PCU")
    assert read_measure("18 000 véh/j", "fr").unit.has("day")
    assert not read_measure("1800 véh/h", "fr").unit.has("day")


def test_equal_quantities_in_other_units_are_equal():
    assert read_measure("176 °F", "en").compare(read_measure("353,15 K", "fr")) == 0


def test_our_definitions_are_pints_own():
    theirs = pint.UnitRegistry()
    for word in set(WORDS.values()):
        expected = theirs.Quantity(7.0, word.pint_name).to_root_units()
        found = registry().Quantity(7.0, word.pint_name).to_root_units()
        assert (found.m, f"{found.u}") == (pytest.approx(expected.m, rel=1e-14), f"{expected.u}")


def test_nan_decides_nothing():
    with pytest.raises(ArithmeticError):
        Measure.of(float("nan"), "m").compare(Measure.of(1, "m"))


@given(
    st.text(max_size=30) | st.text("0123456789 .,:+-eE^*/mshPRT×°", max_size=14), st.sampled_from(["fr", "en", None])
)
def test_any_text_is_read_or_refused(text, language):
    try:
        measure = read_measure(text, language, "s")
    except BadValueError as error:
        measure, refusal = None, error
    assert abs(measure.to("s")) < float("inf") if measure else refusal.problem.fr


@given(st.decimals(0, 10**7, places=2), st.sampled_from([" ", "\u00a0", "\u202f", "'", ""]))
def test_grouped_french_numbers(value, separator):
    text = f"{value:,}".replace(",", separator).replace(".", ",")
    assert read_measure(f"{text} m", "fr", "m").to("m") == float(value)
