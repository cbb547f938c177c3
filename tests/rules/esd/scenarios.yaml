base: fixtures/valfictif/dossier.yaml
cases:
  esd.scenario-count:
    - {is: pass}
    - {set: {scenarios.3: null}, is: deviation, level: required}
    - {set: {scenarios: [{}, {}, {}, {}, {}, {}, {}, {}]}, is: pass}
    - {set: {scenarios: [{}, {}, {}, {}, {}, {}, {}, {}, {}]}, is: deviation, level: required}
    - {set: {scenarios: null}, is: missing}
  esd.scenario-justified:
    - {is: pass, count: 4}
    - {set: {scenarios.3.justification: null}, is: missing, subject: S4}
  esd.scenario-balance:
    - {is: review}
    - {set: {scenarios: null}, is: missing}
  esd.traffic-horizon:
    - {is: pass}
    - {set: {traffic.horizon_year: 2037}, is: deviation, direction: optimistic}
    - {set: {traffic.horizon_year: 2039}, is: deviation, level: required}
    - {set: {opening_year: null}, is: missing}
  esd.traffic-hourly:
    - {is: pass}
    - {set: {traffic.cases.pointe.0.light: 18 000 véh/j}, is: deviation, subject: pointe}
    - {set: {traffic.cases.pointe.0.light: 1800 uvp/h}, is: pass}
    - {set: {traffic.cases.pointe.0.light: null}, is: missing}
    - {set: {traffic.cases.pointe: [{state: blocked}]}, is: not-applicable}
  esd.traffic-by-vehicle:
    - {is: pass}
    - {set: {traffic.cases.pointe.0.light: 1800 uvp/h}, is: deviation, subject: pointe}
    - {set: {traffic.daily.light: 21000 UVP/j}, is: deviation}
    - {set: {traffic.cases.pointe.0.heavy: 0 veh/h}, is: pass}
    - {set: {traffic.cases.pointe.0.heavy: null}, is: missing}
  esd.traffic-cases:
    - {set: {traffic.cases.nuit: [{state: blocked}]}, is: pass}
    - {set: {traffic.cases.nuit: [{state: blocked}], scenarios.3.traffic: nuit}, is: deviation, level: advised}
    - {set: {scenarios.3.traffic: null}, is: missing}
  esd.traffic-justified:
    - {is: pass}
    - {set: {traffic.basis: null}, is: missing, level: advised}
  esd.bus-justified:
    - {is: pass}
    - {set: {traffic.buses: {significant: false}}, is: missing}
  esd.bus-sensitivity:
    - {is: pass}
    - {set: {scenarios.0.sensitivities.0: null}, is: deviation}
    - {set: {scenarios.0.sensitivities.0: null, traffic.buses.significant: false}, is: not-applicable}
    - {set: {scenarios.1.groups: [{position: 400 m, people: 65, vehicle: bus}]}, is: deviation, subject: S2}
    - {set: {scenarios.0.sensitivities.0.bus.position: null}, is: missing}
    - {set: {traffic.buses.significant: null}, is: missing}
