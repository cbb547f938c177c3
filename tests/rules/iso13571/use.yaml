base: tests/data/iso13571/base.yaml
cases:
  iso13571.threshold:
    - {is: pass, says: 11.4 %}
    - {set: {threshold: "0.99"}, is: pass}
    - {set: {threshold: "1"}, is: deviation, direction: optimistic, level: required, says: only half}
    - {set: {threshold: 100 %}, is: deviation}
    - {set: {threshold: "3"}, is: deviation}
    - {set: {threshold: null}, is: missing}
  iso13571.single-threshold:
    - {is: pass}
    - {set: {irritant_threshold: 30 %}, is: pass}
    - {set: {irritant_threshold: "0.5"}, is: deviation, level: required}
    - {set: {irritant_threshold: "0.1"}, is: deviation, level: required}
    - {set: {threshold: null}, is: not-applicable}
  iso13571.concentrations:
    - {is: pass}
    - {set: {concentrations_from: full-scale}, is: pass}
    - {set: {concentrations_from: bench-scale}, is: deviation, says: bench-scale tests}
    - {set: {concentrations_from: cone calorimeter}, is: deviation, says: neither}
    - {set: {concentrations_from: null}, is: missing}
  iso13571.exposures:
    - {is: pass}
    - {set: {exposures.0.table: starts-at-59-s.csv}, is: pass}
    - {set: {exposures.0.table: starts-at-60-s.csv}, is: deviation, subject: E1}
    - {set: {exposures: []}, is: deviation}
    - {set: {exposures: null}, is: missing}
    - {set: {exposures.0.table: null}, is: missing, subject: E1}
  iso13571.unread-columns:
    - {is: pass}
    - {set: {exposures.0.table: misspelt-gas.csv}, is: deviation, level: required, says: acrolin}
    - {set: {exposures.0.table: other-column.csv}, is: review, says: "x [m]"}
  iso13571.short-time:
    - {is: not-applicable}
    - {set: {exposures.0.table: thirty-seconds.csv, exposures.0.declared.time: "< 1 min"}, is: pass}
    - {set: {exposures.0.table: thirty-seconds.csv, exposures.0.declared.time: moins de 60 s}, is: pass}
    - {set: {exposures.0.table: thirty-seconds.csv, exposures.0.declared.time: 30 s}, is: deviation, level: advised}
    - {set: {exposures.0.table: thirty-seconds.csv, exposures.0.declared.time: 80 s}, is: deviation}
    - {set: {exposures.0.declared.time: 59 s}, is: deviation}
    - {set: {exposures.0.declared.time: 60 s}, is: not-applicable}
    - {set: {exposures.0.declared.time: null}, is: not-applicable}
  iso13571.long-time:
    - {set: {exposures.0.declared.time: 60 min}, is: not-applicable}
    - {set: {exposures.0.declared.time: 61 min}, is: missing, says: caution, level: advised}
    - {set: {exposures.0.declared: {time: "> 2 h", caution: Order of magnitude only}}, is: pass}
