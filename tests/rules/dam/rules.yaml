# Events: 0 DEF-ATB, 1 SEISME, 2 CHOC, 3 DEF-DRAINAGE, 4 RUPTURE-PORTE, 5 CAPTEURS, 6 API, 7 SAUVEGARDE, 8 AUTOMATES,
# 9 ORDRE-COURANT, 12 ORDRE, 13 INTUMESCENCE. Barriers: 0 VISITE, 1 MARGES, 2 SURVERSE, 3 VIDANGE, 4 ALARME.
base: fixtures/dam/dossier.yaml
cases:
  dam.annual-probability:
    - {is: pass}
    - {set: {scenarios.1.barriers: null}, is: deviation, direction: optimistic, level: required}
    - {set: {scenarios.1.barriers: null, class: B}, is: pass}
    - {set: {scenarios: [{id: L, events: [SEISME], consequence: breche}]}, is: deviation}
    - {set: {scenarios: [{id: L, events: [SEISME], consequence: breche}], events.1.probability: 9.9999e-6 /an}, is: pass, says: "9.9999×10⁻⁶"}
    - {set: {scenarios: [{id: L, events: [SEISME], consequence: breche}], events.1.probability: 3e-5 /an, class: B}, is: deviation}
    - {set: {events.0.probability: 0.00 /an}, is: review, subject: L1}
    - {set: {class: null}, is: missing, says: class}
    - {set: {scenarios: null}, is: missing}
    - {set: {scenarios: []}, is: missing}
    - {set: {consequences.0.severity: "4"}, is: deviation, says: No scenario has a severity of 5}
    - {set: {consequences.0.severity: null}, is: missing}
    - {set: {consequences.1.severity: null}, is: missing, says: "L3, L4"}
    - {set: {events.6.probability: null}, is: missing, says: "L4, L5"}
    - {set: {events.5.sensors.common_cause: null}, is: missing}
    - {set: {events.2.count: null}, is: missing, says: L6}
    - {set: {events.2.combine: null}, is: missing, says: L6}
    - {set: {events.12.modes: {ORDRE-COURANT: 94 %}}, is: missing}
    - {set: {events.3.probability: 1e-4 /an}, is: missing, says: L6}
    - {set: {scenarios.0.events: []}, is: missing, says: L1}
    - {set: {scenarios.0.events: [DEF-ATB, NONE]}, is: missing, says: L1}
    - {set: {scenarios.0.barriers: [NONE]}, is: missing, says: L1}
    - {set: {scenarios.0.consequence: brèche}, is: missing, says: L1}
    - {set: {scenarios.0.kinetics: null}, is: missing, says: L1}
    - {set: {barriers.0.deductions: null}, is: missing, says: L1}
    - {set: {barriers.1.confidence: null}, is: missing, says: L2}
    - {set: {scenarios.0.kinetics: null, scenarios.1.barriers: null}, is: deviation, says: at least}
    # Credit that is wrongly claimed does not bring the total back under the limit.
    - {set: {scenarios.6.kinetics: 1 jour}, is: deviation}
    - {set: {scenarios.4.barriers: [ALARME]}, is: deviation}
    - {set: {barriers.3.deductions.action: "2"}, is: deviation}
  dam.recomputed:
    - {is: pass, count: 9}
    - {set: {scenarios.1.declared: 1e-7 /an}, is: deviation, subject: L2, direction: optimistic, count: 1}
    - {set: {scenarios.1.declared: 1e-5 /an}, is: deviation, direction: conservative, level: advised}
    - {set: {scenarios.1.declared_class: "-2"}, is: deviation, subject: L2}
    - {set: {events.2.declared: 2.10000e-4 /an}, is: pass}
    - {set: {events.2.declared: 2.09e-4 /an}, is: pass}
    - {set: {events.2.declared: 2.08e-4 /an}, is: deviation, subject: CHOC}
    - {set: {events.2.declared: 2.1e-4}, is: deviation, says: not in the same unit}
    - {set: {events.1.probability: 2e-5 /an, declared: null, scenarios.1.declared_class: null}, is: deviation, subject: L2}
    - {set: {events.1.probability: 1.9e-5 /an, declared: null, scenarios.1.declared_class: null}, is: review, subject: L2}
    - {set: {events.1.probability: 1.4e-5 /an, declared: null, scenarios.1.declared_class: null}, is: review, subject: L2}
    - {set: {events.4.probability: 0 /an, events.13.declared: null, declared: null}, is: deviation, subject: RUPTURE-PORTE}
    - {set: {declared: 7.1e-6 /an}, is: deviation, direction: optimistic}
    - {set: {scenarios: null, events: null}, is: not-applicable}
  dam.inputs:
    - {is: pass}
    - {set: {events.0.probability: null}, is: missing, subject: DEF-ATB, count: 1}
    - {set: {events.8.all_of: []}, is: missing, subject: AUTOMATES}
    - {set: {events.5.sensors.basis: null}, is: missing, says: basis}
    - {set: {events.2.count: null, events.2.combine: null}, is: missing, says: combine}
    - {set: {events.0.per: barrage}, is: pass}
    - {set: {barriers.0.deductions: null}, is: missing, count: 3}
    - {set: {barriers.1.type: null}, is: missing, subject: MARGES}
    - {set: {consequences.1.severity: null}, is: missing}
    - {set: {scenarios.2.events: []}, is: missing, subject: L3}
    - {set: {scenarios.2.function: null}, is: missing}
    - {set: {functions.0.id: null}, is: missing}
  dam.function-coverage:
    - {is: pass, count: 4}
    - {set: {scenarios.7: null}, is: deviation, subject: F-fondation, count: 1}
    - {set: {functions: null}, is: missing}
    - {set: {functions: []}, is: missing}
    - {set: {scenarios: null}, is: missing, count: 1}
  dam.references:
    - {is: pass}
    - {set: {scenarios.0.events: [DEF-ABT]}, is: deviation, subject: L1, says: DEF-ABT, count: 1}
    - {set: {scenarios.0.barriers: [X], scenarios.0.function: X, scenarios.0.consequence: X}, is: deviation, count: 3}
    - {set: {events.9.any_of: [CAPTEURS, X]}, is: deviation, subject: ORDRE-COURANT}
    - {set: {events.12.modes: {X: 100 %}}, is: deviation, subject: ORDRE}
    - {set: {scenarios.2.consequence: breche, scenarios.3.consequence: breche}, is: deviation, says: No scenario leads}
    - {set: {consequences: null}, is: missing, count: 1}
    - {set: {barriers: null}, is: missing, count: 1}
    - {set: {functions: null}, is: missing, count: 1}
    - {set: {barriers: []}, is: deviation}
  dam.yearly-event:
    - {is: pass, count: 12}
    - {set: {scenarios.5.events: [CHOC, SEISME]}, is: deviation, subject: L6, count: 1}
    - {set: {scenarios.5.events: [DEF-DRAINAGE]}, is: deviation, subject: L6}
    - {set: {events.7.probability: 1e-3 /an}, is: deviation, subject: AUTOMATES, count: 1}
    - {set: {events.5.sensors.basis: on-demand}, is: deviation, subject: ORDRE-COURANT, count: 1}
    - {set: {events.6.probability: 1e-6 /h}, is: pass}
    - {set: {events: null}, is: not-applicable}
  dam.mode-shares:
    - {is: pass}
    - {set: {events.12.modes.ORDRE-MAINTENANCE: 0.9 %}, is: deviation, direction: optimistic}
    - {set: {events.12.modes.ORDRE-COURANT: "1"}, is: deviation, direction: conservative}
    - {set: {events.12.modes: null}, is: not-applicable}
  dam.barrier-speed:
    - {is: pass, count: 7}
    - {set: {scenarios.6.kinetics: 480 h}, is: pass}
    - {set: {scenarios.6.kinetics: 479 h}, is: deviation, subject: L7, direction: optimistic}
    - {set: {scenarios.6.kinetics: 1 h, barriers.3.confidence: "0"}, is: pass}
    - {set: {scenarios.6.kinetics: null}, is: missing, says: kinetics}
    - {set: {scenarios.1.kinetics: null}, is: pass}
    - {set: {barriers.1.response_time: null}, is: missing, says: response_time}
  dam.counted-once:
    - {is: pass}
    - {set: {scenarios.1.barriers: [MARGES, MARGES]}, is: deviation, subject: L2, count: 1}
    - {set: {scenarios.4.barriers: [SURVERSE, ALARME]}, is: deviation, subject: L5, says: ALARME}
    - {set: {scenarios.4.events: [INTUMESCENCE, SAUVEGARDE]}, is: deviation, subject: L5, says: SAUVEGARDE}
    - {set: {scenarios.5.events: [CHOC, DEF-DRAINAGE, DEF-DRAINAGE]}, is: deviation, subject: L6}
    - {set: {scenarios.0.barriers: [VISITE, MARGES]}, is: pass}
    - {set: {events: null}, is: not-applicable}
  dam.barrier-level:
    - {is: pass, count: 7}
    - {set: {barriers.0.confidence: "2"}, is: deviation, subject: VISITE, direction: optimistic}
    - {set: {barriers.3.confidence: "3"}, is: deviation}
    - {set: {barriers.3.deductions.diagnosis: "-1"}, is: deviation, subject: VIDANGE}
    - {set: {barriers.0.deductions: {detection: "1", diagnosis: "1", action: "1"}, barriers.0.confidence: "0"}, is: pass}
    - {set: {barriers.1.confidence: "4"}, is: review}
    - {set: {barriers: [{id: B, type: human, confidence: "1"}]}, is: not-applicable}
  dam.aggregation:
    - {is: pass, count: 2}
    - {set: {events.2.combine: weakest-link}, is: review, subject: CHOC}
    - {set: {events.2.combine: weakest-link, events.2.external_cause: oui}, is: deviation, direction: optimistic}
    - {set: {events.2.combine: weakest-link, events.2.external_cause: non}, is: pass, count: 2}
    - {set: {events.2.combine: weakest-link, events.2.series_uplift: 30 %}, is: pass, count: 2}
    - {set: {events.2.combine: weakest-link, events.2.series_uplift: 29 %}, is: deviation, direction: optimistic}
