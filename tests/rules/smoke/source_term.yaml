# Phase 1 convects 1 119 000 kW: it rises 43.6 m above 25 m, and carries 6 049 kg/s at 268.7 °C and 13.19 m/s.
base: fixtures/warehouse/dossier.yaml
cases:
  smoke.phases:
    - {is: pass, count: 2}
    - {set: {phases: []}, is: deviation}
    - {set: {phases: null}, is: missing}
    - {set: {phases.0.duration: null}, is: missing, subject: phase-1}
    - {set: {phases.0.mean_power: null}, is: missing, subject: phase-1}
    - {set: {phases.0.power_curve: [{time: 0 h, power: 0 MW}, {time: 2 h, power: 3730 MW}]}, is: pass, count: 3}
    - {set: {phases.0.power_curve: [{time: 0 h, power: 0 MW}, {time: 1 h, power: 3730 MW}]}, is: deviation, says: span}
    - {set: {phases.0.power_curve: [{time: 0 h, power: 0 MW}, {time: 2 h, power: 1865 MW}]}, is: deviation, says: Mean}
    - {set: {phases.0.power_curve: [{time: 0 h}, {time: 2 h, power: 1865 MW}]}, is: missing}
  smoke.emission-height:
    - {is: pass, count: 3}
    - {set: {declared.lowest_emission_height: 25 m}, is: deviation, direction: optimistic, says: 21.8 m (phase-2)}
    - {set: {declared.lowest_emission_height: 22 m}, is: pass}
    - {set: {declared.lowest_emission_height: 20 m}, is: deviation, direction: conservative}
    - {set: {phases.0.emission_height: "69,9 m"}, is: pass}
    - {set: {phases.0.emission_height: 70 m}, is: deviation, subject: phase-1, direction: optimistic}
    - {set: {phases.0.emission_height: null}, is: missing, count: 1}
    - {set: {phases.0.origin_height: null}, is: missing}
    - {set: {declared.lowest_emission_height: null}, is: missing}
  smoke.power:
    - {is: pass}
    - {set: {declared.power: "1,87 GW"}, is: pass}
    - {set: {declared.power: 1930 MW}, is: deviation, level: required}
    - {set: {declared.power: null}, is: missing}
  smoke.power-consistency:
    - {is: pass, count: 2}
    - {set: {phases.1.mean_power: 2056 MW}, is: pass}
    - {set: {phases.1.mean_power: 2057 MW}, is: deviation, subject: phase-2, direction: optimistic}
    - {set: {phases.1.mean_power: 1680 MW}, is: deviation, direction: conservative}
    - {set: {phases.1.mean_power: 200 MW}, is: deviation, level: required, says: cannot be computed}
  smoke.flow:
    - {is: pass, count: 2}
    - {set: {phases.0.declared.smoke_flow: 6650 kg/s}, is: pass}
    - {set: {phases.0.declared.smoke_flow: 6660 kg/s}, is: deviation, subject: phase-1, level: required}
    - {set: {phases.0.declared.smoke_flow: null}, is: missing}
  smoke.temperature:
    - {is: pass, count: 2}
    - {set: {phases.0.declared.temperature: 542 K}, is: pass}
    - {set: {phases.0.declared.temperature: 277 °C}, is: deviation, direction: optimistic}
    - {set: {phases.0.declared.temperature: null}, is: missing}
  smoke.velocity:
    - {is: pass, count: 2}
    - {set: {phases.0.declared.velocity: "14,5 m/s"}, is: pass}
    - {set: {phases.0.declared.velocity: "14,6 m/s"}, is: deviation, direction: optimistic}
    - set: {phases.0.power_curve: [{time: 0 h, power: 1865 MW}, {time: 2 h, power: 1865 MW}]}
      is: deviation
      says: tolerance of 3 %
    - {set: {phases.0.declared.velocity: null}, is: missing}
  smoke.composition:
    - {is: pass, count: 4, says: All 4 figures agree}
    - {set: {phases.0.declared.co: "0,051 % vol."}, is: pass}
    - {set: {phases.0.declared.co: 450 ppm, phases.0.declared.hcl: 24 ppm}, is: deviation, direction: optimistic, count: 1}
    - {set: {phases.0.declared.soot_mass_fraction: 3e-4}, is: deviation, direction: optimistic}
    - {set: {phases.0.declared.o2: 21 %}, is: deviation}
    - {set: {phases.0.declared.o2: null}, is: pass}
    - {set: {phases.0.declared.hcl: null}, is: missing}
    - {set: {products.5.so2: 1 g/kg}, is: missing, count: 2, says: so2}
  smoke.exposure:
    - {set: {exposure: 1 h}, is: pass}
    - {set: {exposure: 59 min}, is: deviation, direction: optimistic}
    - {set: {exposure: 2 h}, is: deviation, direction: conservative}
    - {set: {exposure: null}, is: missing}
  smoke.gas-thresholds:
    - {is: pass, count: 2}
    - {set: {thresholds.co.irreversible: 700 ppm}, is: pass}
    - {set: {thresholds.hcl.lethal: 241 ppm}, is: deviation, direction: optimistic, says: HCl}
    - {set: {thresholds.hcl.lethal: null}, is: missing, count: 1}
    - {set: {thresholds.hcl: null}, is: missing, count: 1}
    - {set: {products.5.no2: 2 g/kg}, is: missing, says: thresholds.no2}
    - set: {products.5.no2: 2 g/kg, thresholds.no2: {irreversible: 1 ppm, lethal: 2 ppm, significant_lethal: 3 ppm}}
      is: review
  smoke.equivalent-thresholds:
    - {is: pass, count: 2}
    - {set: {phases.0.declared.irreversible_threshold: 79 %}, is: pass}
    - {set: {phases.0.declared.irreversible_threshold: 80 %}, is: deviation, direction: optimistic}
    - {set: {phases.0.declared.irreversible_threshold: not reached}, is: deviation, direction: optimistic}
    - {set: {phases.0.declared.irreversible_threshold: null}, is: missing}
    - {set: {phases.0.declared.lethal_threshold: null}, is: pass}
    - {set: {phases.0.declared.lethal_threshold: 3 630 000 ppm}, is: pass}
    - {set: {phases.0.declared.lethal_threshold: 50 %}, is: deviation, direction: conservative}
    - {set: {thresholds.hcl.lethal: 10 ppm, phases.0.declared.lethal_threshold: null}, is: deviation, subject: phase-2}
