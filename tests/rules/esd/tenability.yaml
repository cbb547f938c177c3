base: fixtures/valfictif/dossier.yaml
cases:
  esd.tenability-thresholds:
    - {set: {assumptions.tenability.0: {temperature: 353.15 K, during: 900 s}}, is: pass}
    - {set: {assumptions.tenability.4.co: 0.3 %}, is: pass}
    - {set: {assumptions.tenability.7: {temperature: 150 °C, during: 1 min}}, is: pass} # 120 °C acts first
    - {set: {assumptions.tenability.6: null}, is: deviation, direction: optimistic, says: 7 000 ppm of CO at once}
    - {set: {assumptions.tenability.1.temperature: 121 °C}, is: deviation, direction: optimistic, count: 1}
    - {set: {assumptions.tenability.2.during: 3 min}, is: deviation, direction: optimistic}
    - {set: {assumptions.tenability.0.temperature: 60 °C}, is: deviation, direction: conservative}
    - {set: {assumptions.tenability.0: {temperature: 60 °C, during: 30 min}}, is: deviation, direction: optimistic}
    - {set: {assumptions.tenability: []}, is: deviation, direction: optimistic}
    - {set: {assumptions.tenability.0.during: null}, is: missing}
    - {set: {assumptions.tenability: null}, is: missing}
  esd.coupled-thresholds:
    - {is: pass}
    - {set: {assumptions.tenability.0.co: 3000 ppm}, is: deviation}
    - {set: {assumptions.tenability: null}, is: missing}
  esd.advanced-model:
    - {is: pass}
    - {set: {assumptions.model: cetu-ineris, assumptions.model_justification: Doses selon la NF ISO 13571.}, is: pass}
    - {set: {assumptions.model: cetu-ineris, assumptions.model_justification: Plus précis.}, is: deviation}
    - {set: {assumptions.model: cetu-ineris}, is: missing, says: model_justification}
    - {set: {assumptions.model: null}, is: missing}
  esd.danger-zones:
    - {is: pass}
    - {set: {assumptions.danger_zones: true}, is: deviation}
    - {set: {assumptions.danger_zones: null}, is: missing}
