base: fixtures/valfictif/dossier.yaml
cases:
  esd.scenario-trigger:
    - {set: {scenarios.0.fire.vehicle: light}, is: review, subject: S1}
    - {set: {scenarios.1.fire.vehicle: heavy}, is: pass}
    - {is: pass, count: 7}
    - {set: {scenarios.2.trigger: feu-tmd}, is: deviation, subject: S3}
    - {set: {triggers.0.hazard: collision}, is: deviation, subject: feu-vl}
    - {set: {scenarios.2.trigger: null}, is: missing}
    - {set: {hazards: null}, is: missing, count: 1}
  esd.matrix-classes:
    - {set: {triggers.0.frequency_class: A, triggers.1.frequency_class: F, triggers.1.severity_class: V}, is: pass}
    - {set: {triggers.0.frequency_class: G}, is: deviation}
    - {set: {triggers.0.severity_class: 3}, is: deviation}
    - {set: {triggers.0.severity_class: null}, is: missing}
    - {set: {triggers: [{id: feu-pl, hazard: incendie}]}, is: not-applicable}
  esd.matrix-order:
    - {is: pass}
    - {set: {triggers.0.frequency_class: C}, is: pass}
    - {set: {triggers.0.frequency_class: D}, is: deviation, subject: feu-vl, count: 1}
    - {set: {triggers.2.rate: 2e-6 /km}, is: pass} # a slip in the rate is esd.trigger-frequency's
    - {set: {triggers.2.rate: 2e-6 /km, triggers.2.annual_frequency: 7.9 /an}, is: deviation, subject: feu-fourgon}
    - {set: {triggers.2.rate: 2e-8 /km, triggers.2.annual_frequency: null}, is: pass} # as frequent as feu-vl, so either class will do
    - {set: {triggers: [{id: a, frequency_class: B}, {id: b, frequency_class: A}]}, is: not-applicable}
  esd.trigger-frequency:
    # 3e-8 × 1500 × 365 × 0.6 = 9.855e-3
    - {is: pass, count: 3}
    - {set: {triggers.1.annual_frequency: 1e-2 /an}, is: pass}
    - {set: {triggers.1.annual_frequency: 9.85e-3 /an}, is: pass}
    - {set: {triggers.1.annual_frequency: 9.84e-3 /an}, is: deviation, direction: optimistic}
    - {set: {triggers.1.annual_frequency: 9.9e-2 /an}, is: deviation, direction: conservative}
    - {set: {triggers.1.annual_frequency: 0 /an}, is: deviation}
    - {set: {triggers.1.rate: 3 /10^8 véh.km}, is: pass}
    - {set: {traffic.daily.heavy: null}, is: missing, says: traffic.daily.heavy}
    - {set: {triggers: [{id: feu-pl}]}, is: not-applicable}
  esd.rate-source:
    - {is: pass}
    - {set: {triggers.0.rate_source: local, triggers.0.rate_events: 2, triggers.0.rate_period: 5 ans}, is: review}
    - {set: {triggers.0.rate_source: local, triggers.0.rate_events: 2}, is: missing, says: rate_period}
    - {set: {triggers.0.rate_source: null}, is: missing, level: advised}
  esd.matrix-acceptability:
    - {is: pass}
    - {set: {matrix.acceptability_zones: true}, is: deviation}
    - {set: {matrix.acceptability_zones: null}, is: missing}
  esd.matrix-use:
    - {is: pass}
    - {set: {matrix.places: scenarios}, is: deviation}
    - {set: {matrix.moved_after_analysis: true}, is: deviation}
    - {set: {matrix.places: null}, is: missing}
