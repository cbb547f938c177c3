base: tests/data/iso13571/base.yaml
cases:
  iso13571.mass-loss:
    - {is: not-applicable}
    - {set: {exposures.0.table: mass-loss.csv, mass_loss_dose: 400 g.min/m3}, is: pass}
    - {set: {exposures.0.table: gases-and-mass-loss.csv, mass_loss_dose: 400 g.min/m3}, is: deviation, subject: E1}
    - {set: {exposures.0.table: gases-and-mass-loss.csv}, is: not-applicable}
  iso13571.components:
    - {is: pass, says: "asphyxiant gases, irritant gases, heat, smoke obscuration"}
    - {set: {exposures.0.table: partial.csv}, is: missing, count: 3, says: "hcn [ppm]"}
    - {set: {exposures.0.table: mass-loss.csv, mass_loss_dose: 400 g.min/m3}, is: pass, says: mass loss}
    - {set: {exposures.0.table: mass-loss.csv}, is: missing, count: 1, says: mass_loss_dose}
    - {set: {clothing: null}, is: missing, says: clothing}
    - {set: {radiant_endpoint: null}, is: missing, says: radiant_endpoint}
    - {set: {obscuration_limit: null, contrast: null}, is: missing, count: 2}
    - {set: {clothing: null, exposures.1: {id: E2, table: clean-air.csv}}, is: missing, count: 1}
  iso13571.time:
    - {is: pass, says: asphyxiant gases}
    - {set: {exposures.0.declared.time: 659 s}, is: pass}
    - {set: {exposures.0.declared.time: 541 s}, is: pass}
    - {set: {exposures.0.declared.time: 11 min}, is: deviation, direction: optimistic, level: required}
    - {set: {exposures.0.declared.time: 9 min}, is: deviation, direction: conservative, level: advised}
    - {set: {exposures.0.declared.time: 2 h}, is: deviation, direction: optimistic}
    - {set: {exposures.0.declared.time: null}, is: missing}
    - {set: {exposures.0.declared.time: null, threshold: null}, is: missing}
    - {set: {threshold: null}, is: not-applicable}
    # Bounds.
    - {set: {exposures.0.declared.time: "> 5 min"}, is: pass}
    - {set: {exposures.0.declared.time: plus de 30 min}, is: deviation, direction: optimistic}
    - {set: {exposures.0.declared.time: "< 1 min"}, is: deviation, direction: conservative}
    - {set: {exposures.0.table: thirty-seconds.csv, exposures.0.declared.time: "< 1 min"}, is: pass}
    - {set: {exposures.0.table: thirty-seconds.csv}, is: deviation, says: "< 1 min recomputed"}
    # Nothing is known past the end of the table.
    - {set: {exposures.0.table: clean-air.csv, exposures.0.declared.time: "> 2 h"}, is: pass}
    - {set: {exposures.0.table: clean-air.csv, exposures.0.declared.time: "> 121 min"}, is: deviation, level: required}
    - {set: {exposures.0.table: clean-air.csv}, is: deviation, direction: conservative}
    - {set: {exposures.0.table: ends-at-590-s.csv}, is: deviation, level: required, says: the table ends}
    - {set: {exposures.0.table: ends-at-610-s.csv}, is: pass}
    - {set: {exposures.0.table: ends-at-610-s.csv, exposures.0.declared.time: 620 s}, is: deviation, level: required}
    # 0.3 × 400 / 12 = 10 min. Beside a composition, mass loss decides nothing.
    - {set: {exposures.0.table: mass-loss.csv, mass_loss_dose: 400 g.min/m3}, is: pass, says: mass loss}
    - {set: {exposures.0.table: gases-and-mass-loss.csv, mass_loss_dose: 400 g.min/m3}, is: pass, says: asphyxiant}
    # One component.
    - {set: {exposures.0.declared.heat: "> 30 min"}, is: pass}
    - {set: {exposures.0.declared.asphyxiant: 20 min}, is: deviation, direction: optimistic, count: 1}
    - {set: {exposures.0.declared.mass_loss: 20 min}, is: review}
