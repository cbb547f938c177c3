base: fixtures/valfictif/dossier.yaml
cases:
  esd.scenario-duration:
    - {set: {scenarios.0.timeline.rescue: 20 min}, is: pass}
    - {set: {scenarios.0.timeline.rescue: 21 min}, is: review, subject: S1}
    - {set: {scenarios.0.timeline.rescue: 40 min, scenarios.0.duration: 30 min}, is: pass}
    - {is: pass, count: 8} # each scenario, and its deck
    - {set: {scenarios.1.duration: 1800 s}, is: pass}
    - {set: {scenarios.1.duration: 19 min 59 s}, is: deviation, subject: S2, direction: optimistic, level: required}
    - {set: {scenarios.1.duration: 31 min}, is: deviation, direction: conservative, level: advised}
    - {set: {scenarios.1.duration: null}, is: missing, says: "scenarios[S2].duration"}
  esd.awareness:
    - {set: {assumptions.awareness.fire_power: 1000 kW}, is: pass}
    - {set: {assumptions.awareness.fire_power: 0.5 MW}, is: deviation, direction: optimistic}
    - {set: {assumptions.awareness.extinction: 0.1 /m}, is: deviation, direction: optimistic}
    - {set: {assumptions.awareness.sees_others: false}, is: deviation, direction: conservative}
    - {set: {tunnel.sound_alarm: false}, is: deviation, direction: optimistic}
    - {set: {assumptions.awareness.visual: true, tunnel.flash_lights: false}, is: pass}
    - {set: {assumptions.awareness.visual: true, tunnel.flash_lights: false, tunnel.chevrons: false}, is: deviation}
    - {set: {tunnel.sound_alarm: null}, is: missing, says: tunnel.sound_alarm}
    - {set: {assumptions.awareness.extinction: null}, is: missing}
  esd.alarm-sensitivity:
    - {is: pass}
    - {set: {scenarios.0.sensitivities.1.alarms_ineffective: false}, is: deviation}
    - {set: {scenarios.0.sensitivities: null, assumptions.awareness.sound: false}, is: not-applicable}
    - {set: {assumptions.awareness.sound: null}, is: missing}
  esd.exit-delay:
    - {set: {assumptions.exit_delay: 1 min 30}, is: pass}
    - {set: {assumptions.exit_delay: 89 s}, is: deviation, direction: optimistic, level: required}
    - {set: {assumptions.exit_delay: 91 s}, is: deviation, direction: conservative, level: advised}
    - {set: {assumptions.exit_delay: null}, is: missing}
  esd.bus-exit-delay:
    - set: {scenarios.0.sensitivities.0.bus.last_out: 89 s, scenarios.0.sensitivities.0.bus.evidence: Exercices}
      is: deviation
    - {set: {assumptions.bus_exit.last: 5 min}, is: pass}
    - {set: {assumptions.bus_exit.last: 299 s}, is: deviation, direction: optimistic}
    - {set: {assumptions.bus_exit.first: null}, is: missing}
    - {set: {scenarios.0.sensitivities.0.bus.last_out: 200 s}, is: missing, says: evidence}
    - {set: {scenarios.0.sensitivities.0.bus: {type: standard, position: 290 m, last_out: 200 s, evidence: Exercices}}, is: pass}
    - {set: {scenarios.0.sensitivities.0.bus: {type: coach, position: 290 m, last_out: 200 s, evidence: Exercices}}, is: deviation}
  esd.wrong-way-share:
    - {set: {assumptions.wrong_way_share: 0.5}, is: pass}
    - {set: {assumptions.wrong_way_share: 49 %}, is: deviation, direction: optimistic}
    - {set: {assumptions.wrong_way_share: null}, is: missing}
  esd.turn-back:
    - {is: pass}
    - {set: {assumptions.turn_back.criteria: [visibility, temperature]}, is: deviation, direction: optimistic}
    - {set: {assumptions.turn_back.contrast: 8}, is: deviation, direction: optimistic}
    - {set: {assumptions.turn_back.contrast: 5}, is: deviation, direction: conservative}
    - {set: {assumptions.turn_back.criteria: null}, is: missing}
  esd.walking-speed:
    - {set: {assumptions.walking_speed.clear: "3,6 km/h"}, is: pass}
    - {set: {assumptions.walking_speed: {absent: 1 m/s, hindered: 1 m/s, clear: 1 m/s}}, is: deviation, count: 1}
    - {set: {assumptions.walking_speed.absent: 0.31 m/s}, is: deviation, direction: optimistic}
    - {set: {assumptions.walking_speed.clear: 0.8 m/s}, is: deviation, direction: conservative}
    - {set: {assumptions.walking_speed.hindered: null}, is: missing}
