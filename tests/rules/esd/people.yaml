base: fixtures/valfictif/dossier.yaml
cases:
  esd.scenario-duration:
    - {is: pass, count: 4}
    - {set: {scenarios.1.duration: 1800 s}, is: pass}
    - {set: {scenarios.1.duration: 19 min 59 s}, is: deviation, subject: S2, direction: optimistic, level: required}
    - {set: {scenarios.1.duration: 31 min}, is: deviation, direction: conservative, level: advised}
    - {set: {scenarios.1.duration: null}, is: missing, says: "scenarios[S2].duration"}
