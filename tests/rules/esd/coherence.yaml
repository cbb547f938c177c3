# The study against itself.
base: fixtures/valfictif/dossier.yaml
cases:
  esd.some-scenario:
    - {is: pass}
    - {set: {scenarios: null, justifications: &excuse [{rule: esd.some-scenario, reason: They are in the report.}]}, is: missing}
    - {set: {scenarios: [{id: S1}], justifications: *excuse}, is: missing}
    - set:
        scenarios: null
        stage: renewal
        renewal: &kept
          traffic_verified: true
          updated: false
          no_update_note: {traffic: Stable., operation: Inchangée., surroundings: Inchangé., incident_feedback: Aucun feu.}
      is: not-applicable
    - {set: {scenarios: [], stage: renewal, renewal: *kept, renewal.no_update_note.traffic: RAS}, is: missing}
  esd.scenario-trigger:
    - {set: {triggers.0.id: SO, scenarios.1.trigger: SO}, is: pass}
  esd.scenario-justified:
    - {set: {scenarios.0.justification: R.A.S.}, is: missing, says: placeholder}
  esd.terse-reason:
    - {is: pass}
    - {set: {scenarios.0.justification: Feu courant.}, is: review, subject: S1}
    - {set: {scenarios.0.justification: Feu très courant.}, is: pass}
    - {set: {scenarios.0.justification: null}, is: pass}
  esd.conclusion:
    - {set: {tunnel.gaps_to_instruction: [Aucun]}, is: pass}
    - {set: {tunnel.gaps_to_instruction: [ok]}, is: missing}
    - {set: {tunnel.gap_analysis: [{gap: Gabarit}]}, is: missing, says: conclusion.game}
  esd.gap-analysis:
    - {is: not-applicable}
    - {set: {tunnel.gaps_to_instruction: [Gabarit, Pente]}, is: review, count: 2}
    - set:
        tunnel.gaps_to_instruction: [Gabarit]
        tunnel.gap_analysis: &analysed [{gap: gabarit., effect: Risque de heurt., compensation: Portique en amont.}]
      is: pass
    - {set: {tunnel.gaps_to_instruction: [Gabarit, Pente], tunnel.gap_analysis: *analysed}, is: review, says: Pente}
    - {set: {tunnel.gap_analysis: *analysed, tunnel.gap_analysis.0.compensation: RAS}, is: missing}

  esd.contrast-value:
    - {set: {tunnel.exits: [210 m, 400 m]}, is: pass}
    - {set: {tunnel.exits: [211 m, 400 m]}, is: review}
    - {set: {tunnel.exits: [160 m, 300 m, 450 m], assumptions.contrast.value: 5.5}, is: pass}
    - {set: {tunnel.flash_lights: false}, is: review}
    - {set: {tunnel.flash_lights: false, assumptions.contrast.value: 6}, is: deviation}
    - {set: {tunnel.flash_lights: false, tunnel.chevrons: false}, is: deviation}
    - {set: {scenarios: [], tunnel.length: 3 km, tunnel.exits: [1500 m], assumptions.contrast.value: 4}, is: review}
    - {set: {scenarios: [], tunnel.length: 3 km, tunnel.exits: [100 m], assumptions.contrast.value: 4.1}, is: deviation}

  esd.loss-zones:
    # In S3 the three people of the first rank, at 340 m, are lost; the fire is at 350 m.
    - {is: pass, count: 7}
    - {set: {scenarios.2.declared.lost.0.right_way: 0, scenarios.2.declared.lost.1.right_way: 3}, is: deviation, subject: S3}
    - {set: {scenarios.2.declared.lost.0.right_way: 2, scenarios.2.declared.lost.1.right_way: 1}, is: deviation}
    - {set: {scenarios.2.declared.lost.1.right_way: 1}, is: pass}
    - {set: {scenarios.2.declared.lost.0.right_way: 0, scenarios.2.declared.lost.0.wrong_way: 3}, is: review, says: right way}
    - {set: {scenarios.2.declared.lost.0.to: 100 m, scenarios.2.declared.lost.1.from: 100 m}, is: review, says: another zone}
    # A total that is too low is esd.loss-recomputed's.
    - {set: {scenarios.2.declared.lost.0.right_way: 2}, is: pass}
    - {set: {scenarios.2.declared.lost.0.from: null}, is: pass, count: 6}
  esd.loss-coverage:
    - {is: pass, count: 7}
    - {set: {scenarios.2.declared.lost.1: null}, is: pass}
    - {set: {scenarios.3.declared.lost.1: null}, is: deviation, subject: S4}
    # Blocked ranks of 3 people stand every 10 m.
    - {set: {scenarios.3.declared.lost.1.to: 595 m}, is: review, says: ": 3,"}
    - {set: {scenarios.3.declared.lost.1.to: 585 m}, is: deviation, says: ": 6,"}
    - set:
        scenarios.2.declared.lost.1: null
        scenarios.2.extra_groups: [{position: 500 m, people: 1, vehicle: pedestrian}]
      is: deviation
    - {set: {scenarios.3.declared.lost: null}, is: pass, count: 6}

  esd.traffic-peak:
    # (18 000 + 1 500) / 24 = 812.5 an hour.
    - {set: {traffic.cases.pointe.0.light: 672.5 veh/h}, is: pass}
    - {set: {traffic.cases.pointe.0.light: 672 veh/h}, is: review}
    - {set: {traffic.daily: {light: 1800 veh/day, heavy: 150 veh/day}}, is: review, says: more than the day}
    - {set: {traffic.cases.pointe.0.heavy: 0 veh/h}, is: review, says: no case in use}
    - {set: {traffic.daily: null}, is: not-applicable}
  esd.bus-negligible:
    - {is: not-applicable}
    - {set: {traffic.buses.significant: false, traffic.daily.bus: 24 veh/day}, is: pass}
    - {set: {traffic.buses.significant: false, traffic.daily.bus: 25 veh/day}, is: review}
    - {set: {traffic.buses.significant: false, traffic.daily.bus: null}, is: not-applicable}
  esd.bus-type:
    - {is: pass}
    - {set: {scenarios.0.sensitivities.0.bus.type: coach}, is: review, subject: S1/bus}
    - {set: {traffic.buses.types: [articulated]}, is: review, says: does not show}
    - {set: {traffic.buses.types: [standard, coach]}, is: review, says: more people}
    - {set: {traffic.daily.bus: 0 veh/day}, is: review}
    - {set: {traffic.buses.justification: Une ligne de bus articulés.}, is: review}
    - {set: {traffic.buses.justification: "Des bus non articulés, car la ligne est courte, et pas d’autocars."}, is: pass}
    - {set: {traffic.buses.justification: null}, is: not-applicable}
  esd.bus-occupancy:
    - {set: {traffic.buses.types: [standard], assumptions.occupancy.coach: null}, is: pass}
    - {set: {traffic.buses.types: [coach], assumptions.occupancy.standard_bus: null}, is: missing}
  esd.bus-exposed:
    # The fire is at 250 m, and the way out beyond it at 400 m.
    - {set: {scenarios.0.sensitivities.0.bus.position: 369 m}, is: pass}
    - {set: {scenarios.0.sensitivities.0.bus.position: 370 m}, is: review}
    - {set: {scenarios.0.sensitivities.0.bus.position: 0 m}, is: review}
    - {set: {scenarios.0.sensitivities.0.bus.position: 451 m}, is: review}
    - {set: {scenarios.0.sensitivities.0.bus.position: null}, is: not-applicable}
  esd.bus-passengers:
    - set: &coach
        scenarios.0.fire.vehicle: coach
        scenarios.0.extra_groups: [{position: 250 m, people: 80, vehicle: coach}]
      is: pass
    - {set: {<<: *coach, scenarios.0.extra_groups: [{position: 250 m, people: 79, vehicle: coach}]}, is: review}
    - {set: {scenarios.0.fire.vehicle: coach}, is: not-applicable}
  esd.empty-lanes:
    - {is: pass, count: 4}
    - {set: {traffic.cases.bouchon.1: {direction: increasing, lanes: 1, state: blocked, from: 500 m}}, is: pass}
    - set:
        traffic.cases.pointe.1:
          {direction: increasing, lanes: 1, state: flowing, speed: 50 km/h, light: 0 veh/h, heavy: 0 veh/h, from: 500 m}
      is: review
      says: from 500 m to 600 m
    - {set: {scenarios.0.groups: [{position: 10 m, people: 0}]}, is: review, says: Nobody}
    - {set: {traffic.cases: null}, is: not-applicable}

  esd.gravest-event:
    - {is: pass, count: 2}
    - {set: {triggers.3: {id: tmd, severity_class: V}}, is: review, subject: tmd}
    - {set: {triggers.3: {id: panne, severity_class: II}}, is: pass}
    - {set: {scenarios.0.fire.vehicle: light, scenarios.2.fire.vehicle: light}, is: review, says: lorry}
    - {set: {triggers: null}, is: not-applicable}
  esd.scenario-distinct:
    - {is: pass}
    - {set: {scenarios.3.fields: fields/S1.csv}, is: review, subject: S4, says: S1}
    - {set: {scenarios.1.fields: fields/S1.csv}, is: pass}
    - {set: {scenarios: [{id: A, event: {position: 100 m}}, {id: B, event: {position: 120 m}}]}, is: review}
    - {set: {scenarios: [{id: A, event: {position: 100 m}}, {id: B, event: {position: 121 m}}]}, is: pass}
    - {set: {scenarios: null}, is: not-applicable}
  esd.fire-power:
    - {is: pass, count: 4}
    - {set: {scenarios.0.fire.curve: [[0 s, 0 MW], [10 min, 14.9 MW]]}, is: deviation, direction: optimistic}
    - {set: {scenarios.0.fire.curve: [[0 s, 0 MW], [10 min, 15 MW]]}, is: review}
    - {set: {scenarios.0.fire.curve: [[0 s, 0 MW], [2 h, 30 MW]]}, is: deviation, says: 5 MW}
    - {set: {scenarios.0.fire.curve: [[0 s, 0 MW], [11 min, 30 MW]]}, is: review, says: slowly}
    - {set: {scenarios.0.fire.curve: [[0 s, 0 MW], [1 min, 30 MW], [2 min, 0 MW]]}, is: review, says: puts the fire out}
    - {set: {scenarios.1.fire.curve: [[0 s, 0 MW], [5 min, 1.9 MW]]}, is: review}
    - {set: {scenarios.0.fire.curve: null}, is: pass, count: 3}
  esd.rate-plausible:
    - {set: {triggers.2.rate: 3e-11 /km}, is: pass}
    - {set: {triggers.2.rate: 2.9e-11 /km}, is: review, subject: feu-fourgon, count: 1}
    - {set: {triggers.3: {id: panne, hazard: panne, rate: 1e-5 /km}}, is: pass}
    - {set: {triggers: [{id: a, rate: 2e-14 /km}, {id: b, rate: 3e-14 /km}]}, is: review, count: 2}
    - {set: {triggers: [{id: a, rate: 3e-6 /km}, {id: b, rate: 2e-8 /km}, {id: c, rate: 5e-10 /km}]}, is: pass, count: 3}
    - {set: {triggers: [{id: a, rate: 3e-6 /km}, {id: b, rate: 2e-8 /km}, {id: c, rate: 1e-11 /km}]}, is: review, subject: c, count: 1}
    - {set: {triggers: [{id: a}]}, is: not-applicable}
  esd.matrix-spread:
    - {is: pass}
    - {set: {triggers.0.frequency_class: C}, is: review, count: 1}
    - {set: {triggers.0: null}, is: review, count: 2}
    - {set: {triggers.2: null, triggers.0.frequency_class: C}, is: pass}
    - {set: {triggers: null}, is: not-applicable}

  esd.sensitivity-telling:
    - {is: pass}
    - {set: {scenarios.2.sensitivities.0.exit_delay: 179 s}, is: review}
    - {set: {scenarios.0.sensitivities.2: {id: tard, ventilation: 8 min}}, is: pass}
    - {set: {scenarios.0.sensitivities.2: {id: tard, ventilation: 421 s}}, is: review}
    - {set: {scenarios.2.sensitivities: null}, is: not-applicable}
  esd.sensitivity-separate:
    - {is: pass}
    - {set: {scenarios.0.sensitivities.0.alarms_ineffective: true}, is: pass}
    - {set: {scenarios.0.sensitivities.0.alarms_ineffective: true, scenarios.0.sensitivities.1: null}, is: review}
    - {set: {scenarios: null}, is: not-applicable}
  esd.sensitivity-fields:
    - {set: {scenarios.0.sensitivities.2: &late {id: tard, ventilation: 12 min, fields: fields/S1.csv}}, is: review}
    - {set: {scenarios.0.sensitivities.2: {<<: *late, fields: fields/S4.csv}}, is: review, says: S4}
    - {set: {scenarios.0.sensitivities.2: {<<: *late, fields: fields/S4.csv}, scenarios.3: null}, is: pass}
    - {is: not-applicable}
  esd.sensitivity-ventilation:
    - {set: {scenarios.0.sensitivities.2: *late}, is: review}
  esd.response-times:
    - {set: {scenarios.1.timeline: {detection: 30 s, closure: never, rescue: 3 min}}, is: pass}
    - {set: {scenarios.1.timeline: {detection: 0 s, closure: 0 s, rescue: 0 s}}, is: review, count: 1}
    - {set: {scenarios.1.timeline.rescue: 179 s}, is: review}
    - {set: {scenarios.1.barriers: [{time: 29 s}]}, is: review}
    - {set: {scenarios.1.timeline: null}, is: pass, count: 3}
