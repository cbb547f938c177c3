"""The bounds of the second opinion. All are ours; docs/second-opinion.md sets them beside what honest runs show."""

from esdcheck.esd import guidance
from esdcheck.quantities import Range

_ours = guidance.CETU.our_figure

ventilation_delay = _ours("5 min", "5.4.3")
far_more_people = _ours("5", "5.4.2")
far_more_factor = _ours("2", "5.4.2")
fields_around_fire = _ours("25 m", "5.2.2")

# Shares of what the fire gives. Under the low end of a range a study deviates; under the high end we ask.
product_ratio = Range(_ours("65 %", "5.2.4"), _ours("80 %", "5.2.4"))
swept_smoke = Range(_ours("50 %", "5.2.4"), _ours("70 %", "5.2.4"))
swept_heat = Range(_ours("45 %", "5.2.4"), _ours("55 %", "5.2.4"))
layered_heat = Range(_ours("15 %", "5.2.4"), _ours("40 %", "5.2.4"))
ceiling_smoke = Range(_ours("35 %", "5.2.4"), _ours("60 %", "5.2.4"))
layered_smoke = Range(_ours("15 %", "5.2.4"), _ours("25 %", "5.2.4"))
layered_ceiling = _ours("170 %", "5.2.4")
excess_smoke = _ours("200 %", "5.2.4")
faint_radiation = _ours("0.7 %", "5.2.4")
"""At its peak, over the fire's power per square metre of the section."""
fastest_air = _ours("10 m/s", "5.2.4")
fastest_with_back_layering = _ours("4 m/s", "5.2.4")
sweeping_air = _ours("2 m/s", "5.2.4")
largest_section = _ours("120 m²", "5.2.4")

# Beyond the low end of a range we ask; beyond the high end a study deviates.
fire_offset = Range(_ours("25 m", "5.2.3"), _ours("40 m", "5.2.3"))
fire_lateness = Range(_ours("60 s", "5.2.3"), _ours("120 s", "5.2.3"))
step_near_fire = Range(_ours("10 m", "5.3"), _ours("50 m", "5.3"))
step_elsewhere = Range(_ours("100 m", "5.3"), _ours("250 m", "5.3"))
time_step = Range(_ours("60 s", "5.3"), _ours("120 s", "5.3"))
near_fire = _ours("100 m", "5.3")

airflow_tolerance = _ours("20 %", "5.2.4")
velocity_slack = _ours("0.3 m/s", "5.2.4")
ventilation_slack = _ours("60 s", "5.4.1")
unusual_velocity = _ours("5 m/s", "5.2.4")
visible_back_layering = _ours("40 m", "5.2.4")
