# In the base, γ is 1.4904 and the ERIC risks are 0.9 (property) and 0.64 (people).
base: fixtures/building/dossier.yaml
cases:
  building.method:
    - {is: pass}
    - {set: {sia: [], eric: null, gsa: null, thor_sedin: null, baldwin: {}, state_transitions: null}, is: missing}
  building.sia-safety:
    - {is: pass}
    - {set: {sia.0.danger.g: "1.8"}, is: deviation, subject: V1, direction: optimistic}
    - {set: {sia.0.special: [1, 1, 1, 1, 1, 1], sia.0.construction: [1.2, 1, 1, 1], sia.0.activation: 1}, is: pass}
    - {set: {sia.0.special: [1, 1, 1, 1, 1, 1], sia.0.construction: [1.2, 1, 1, 1], sia.0.activation: 1.00001}, is: deviation, says: "0.99999"}
    - {set: {sia.0.people_factor: 0.6}, is: deviation}
    - {set: {sia.0.people_factor: null, sia.0.danger.q: null}, is: missing, count: 2}
    - {set: {sia.0.normal: []}, is: missing, count: 1}
    - {set: {sia.0.normal: [1, 1, 1, 1]}, is: missing, says: "normal[5]"}
    - {set: {sia: null}, is: not-applicable}
  building.sia-recomputed:
    - {is: pass}
    - {set: {sia.0.declared.gamma: 1.50}, is: deviation, direction: optimistic}
    - {set: {sia.0.declared.gamma: 1.494}, is: pass}
    # The sheet prints B = 0.60 and R = 0.87, and 1.3 / 0.87 = 1.494, whether or not the dossier says so.
    - {set: {sia.0.declared: {gamma: 1.494}}, is: pass}
    - {set: {sia.0.declared: {gamma: 1.50}}, is: deviation}
    - {set: {sia.0.declared.P: 1.0}, is: deviation}
    - {set: {sia.0.declared.P: 1}, is: review}
    - {set: {sia.0.danger.q: 0.001, sia.0.declared: {gamma: 1.49}}, is: deviation}
    - {set: {sia.0.declared.P: 2}, is: review}
    - {set: {sia.0.declared: {P: 2, gamma: 1.40}}, is: deviation}
    - {set: {sia.0.construction.2: 1.2}, is: deviation, count: 1, direction: conservative}
    - {set: {sia.0.declared: null}, is: not-applicable}
    - {set: {sia.0.activation: null}, is: not-applicable}
  building.sia-factors:
    - {is: pass}
    - {set: {sia.0.construction: [1.3, 1.15, 1.3, 1.4]}, is: pass}
    - {set: {sia.0.construction.1: 1.16}, is: deviation, says: f2, direction: optimistic}
    - {set: {sia.0.construction.3: 0.9}, is: deviation, says: f4, direction: conservative}
    - {set: {sia.0.normal.0: 1.1}, is: review, says: n1}
    - {set: {sia.0.construction: null}, is: not-applicable}
  building.sia-compensation:
    - {is: pass}
    - {set: {sia.0.normal.4: 0.8}, is: deviation, level: advised, says: n5}
    - {set: {sia.0.normal.4: 0.8, sia.0.activation: 0.85}, is: pass}
    - {set: {sia.0.normal: null}, is: not-applicable}
  building.eric-risk:
    - {is: pass, says: "zone 1."}
    - {set: {eric.0.property.dangers: [2.6]}, is: pass}
    - {set: {eric.0.property.dangers: [2.61]}, is: deviation, says: zone 2}
    - {set: {eric.0.people.dangers: [3.4]}, is: deviation, says: zone 3}
    - {set: {eric.0.people.dangers: [3.375]}, is: review}
    - {set: {eric.0.horizontal_resistance: 0.75, eric.0.people.dangers: [3]}, is: deviation, says: zone 4}
    - {set: {eric.0.property.dangers: [1], eric.0.people.dangers: [1]}, is: pass, says: zone 1a}
    - {set: {eric.0.occupancy: office}, is: deviation, says: zone 2}
    - {set: {eric.0.stability: 2 h}, is: pass, says: 0.8 for property and 0.8229 for people}
    - {set: {eric.0.stability: 60 min}, is: pass, says: 0.9 for property and 0.8229 for people}
    - {set: {eric.0.occupancy: null}, is: missing}
    - {set: {eric.0.people.dangers: []}, is: missing}
  building.eric-recomputed:
    - {is: pass}
    - {set: {eric.0.declared.people: 0.62}, is: deviation, direction: optimistic}
    - {set: {eric.0.declared.zone: 1a}, is: deviation, direction: optimistic}
    - {set: {eric.0.declared.zone: 4a}, is: deviation, direction: conservative}
    - {set: {eric.0.declared: {zone: 2}, eric.0.people.dangers: [4]}, is: deviation, direction: optimistic}
    - {set: {eric.0.declared: {zone: 4b}, eric.0.horizontal_resistance: 0.75, eric.0.people.dangers: [3]}, is: pass}
    - {set: {eric.0.stability: null}, is: not-applicable}
  building.eric-factors:
    - {set: {eric.0.vertical_resistance: 1.9, eric.0.horizontal_resistance: 0.75}, is: pass}
    - {set: {eric.0.vertical_resistance: 1.91}, is: deviation, direction: optimistic}
    - {set: {eric.0.vertical_resistance: null, eric.0.horizontal_resistance: null}, is: not-applicable}
  building.gsa-refuge:
    - {is: not-applicable}
    - {set: {gsa.strategy: refuge}, is: deviation, says: "0.9999558"}
    - {set: {gsa.strategy: refuge, gsa.limited_to_room: 0.5, gsa.frame_stability: 0.99998}, is: pass}
    - {set: {gsa.strategy: refuge, gsa.limited_to_room: 0.5, gsa.frame_stability: 0.9999799}, is: deviation}
    - {set: {gsa.strategy: refuge, gsa.frame_stability: null}, is: missing}
    - {set: {gsa.strategy: null}, is: missing, says: strategy}
  building.gsa-evacuation:
    - {is: pass}
    - {set: {gsa.limited_to_room: 0, gsa.frame_stability: 0.9999}, is: pass}
    - {set: {gsa.limited_to_room: 0}, is: deviation}
    - {set: {gsa.floor_closed: null}, is: missing}
    - {set: {gsa.severity_shares: []}, is: missing}
    - {set: {gsa.events.0.probability: null}, is: missing}
    - {set: {gsa.stages.1.success: null}, is: missing}
    - {set: {gsa.strategy: refuge}, is: not-applicable}
  building.gsa-severity:
    - {is: pass}
    - {set: {gsa.severity_shares.0: 0.03}, is: pass}
    - {set: {gsa.severity_shares.0: 0.029}, is: deviation}
    - {set: {gsa.severity_shares: null}, is: not-applicable}
  building.gsa-recomputed:
    - {is: pass}
    - {set: {gsa.declared.ultimate_success: 0.99996}, is: pass}
    - {set: {gsa.declared.ultimate_success: 0.99999}, is: deviation, direction: optimistic}
    - {set: {gsa.declared.ultimate_success: 1.000}, is: review}
    - {set: {gsa.declared.thermal_resistance: 0.25}, is: deviation}
    - {set: {gsa.declared.thermal_resistance: 0.23868}, is: pass} # the report's sum of rounded products
    - {set: {gsa.declared.thermal_resistance: 0.2384}, is: deviation}
    - {set: {gsa.stages.1.declared: 0.96}, is: deviation, says: "stage (k): 0.96"}
    - {set: {gsa.events.4.declared: 0.575}, is: deviation}
    - {set: {gsa.limited_to_room: null}, is: not-applicable}
  building.thor-sedin-recomputed:
    - {is: pass}
    - {set: {thor_sedin.sprinklers.declared.worth: 630 000}, is: deviation}
    - {set: {thor_sedin.sprinklers: null}, is: missing, says: sprinklers.success}
    - {set: {thor_sedin.sprinklers: null, thor_sedin.compartments: null, thor_sedin.fire_resistance: null}, is: missing}
    - {set: {thor_sedin.contents_value: null}, is: missing}
  building.thor-sedin-spending:
    - {is: pass, count: 2}
    - {set: {thor_sedin.sprinklers.cost: 623 700}, is: pass}
    - {set: {thor_sedin.sprinklers.cost: 623 701}, is: deviation, level: advised}
    - {set: {thor_sedin.compartments.cost: 31 501}, is: review}
    - {set: {thor_sedin.fire_probability: null}, is: not-applicable}
  building.baldwin-recomputed:
    - {is: pass}
    - {set: {baldwin.declared.best_resistance: 57 min}, is: pass}
    - {set: {baldwin.declared.best_resistance: 56 min}, is: deviation}
    - {set: {baldwin.declared: null, baldwin.damage: 0}, is: pass, says: least at 0 min}
    - {set: {baldwin.mean_severity: null}, is: missing}
  building.states-model:
    - {is: pass}
    - {set: {state_transitions.states.1.next: {interactive: 0.7}}, is: deviation, subject: energique}
    - {set: {state_transitions.states.1.next: {eteint: 1}}, is: deviation, subject: interactive, count: 1}
    - {set: {state_transitions.states.1.duration: null}, is: missing}
    - {set: {state_transitions.states.1.next: null}, is: missing}
    - {set: {state_transitions.evacuation_time: null}, is: missing}
    - {set: {state_transitions.states.3.untenable: null, state_transitions.states.4.untenable: non}, is: missing, says: untenable}
    - {set: {state_transitions: {states: []}}, is: missing}
  building.states-escape:
    - {set: {state_transitions.evacuation_time: 6.1 min}, is: pass}
    - {set: {state_transitions.evacuation_time: 367 s}, is: review}
    - {set: {state_transitions.evacuation_time: 14.7 min}, is: deviation, direction: optimistic}
    - {set: {state_transitions.states.0.next: {energique: 0.99, flash-over: 0.01}}, is: review}
    - {set: {state_transitions.detected_in: flash-over, state_transitions.evacuation_time: 0 s}, is: deviation}
    - {set: {state_transitions.detected_in: eteint}, is: deviation, says: No untenable state}
    - {set: {state_transitions.detected_in: null, state_transitions.evacuation_time: null}, is: not-applicable}
  building.states-recomputed:
    - {is: pass}
    - {set: {state_transitions.states.0.declared_escape_time: 15 min}, is: pass}
    - {set: {state_transitions.states.0.declared_escape_time: 19.8 min}, is: deviation, direction: optimistic}
    - {set: {state_transitions.states.5.declared_escape_time: 1 min}, is: deviation}
    - {set: {state_transitions.states.0.duration: null}, is: not-applicable}
