base: fixtures/valfictif/dossier.yaml
cases:
  esd.reference-state:
    - {set: {tunnel.reference_state: "[À compléter]"}, is: missing}
    - {set: {tunnel.reference_state: "?"}, is: missing}
    - {set: {tunnel.reference_state: État à venir après travaux}, is: pass}
    - {is: pass}
    - {set: {tunnel.reference_state: null}, is: missing, says: tunnel.reference_state}
    - {set: {tunnel.reference_state: "  "}, is: missing}
  esd.renewal-interval:
    - {is: not-applicable}
    - {set: {stage: renewal, renewal.previous_year: 2022}, is: pass}
    - {set: {stage: renewal, renewal.previous_year: 2021}, is: deviation}
    - {set: {stage: renewal, renewal.previous_year: 2029}, is: deviation}
    - {set: {stage: renewal}, is: missing, says: renewal.previous_year}
    - {set: {stage: null}, is: missing, says: stage}
  esd.traffic-verified:
    - {is: not-applicable}
    - {set: {stage: renewal, renewal.traffic_verified: oui}, is: pass}
    - {set: {stage: renewal, renewal.traffic_verified: no}, is: deviation}
    - {set: {stage: renewal}, is: missing}
  esd.no-update-note:
    - {set: {stage: renewal, renewal.updated: true}, is: not-applicable}
    - {set: {stage: renewal}, is: missing, says: renewal.updated}
    - set: {stage: renewal, renewal: {updated: false, no_update_note: {traffic: a, operation: b, surroundings: c}}}
      is: missing
      says: incident_feedback
    - set:
        stage: renewal
        renewal: {updated: false, no_update_note: {traffic: a, operation: b, surroundings: c, incident_feedback: d}}
      is: pass
  esd.functional-description:
    - {is: pass}
    - {set: {functions.1.means: [sirènes]}, is: pass}
    - {set: {functions.1.means: []}, is: deviation, says: Alerter les usagers}
    - {set: {functions: []}, is: deviation}
    - {set: {functions.1.means: null}, is: missing}
    - {set: {functions.1.means: [TODO]}, is: missing}
    - {set: {functions.1.means: [TODO, sirènes]}, is: pass}
    - {set: {functions: null}, is: missing}
  esd.conclusion:
    - {is: pass}
    - {set: {conclusion.limits: null}, is: missing}
    - {set: {tunnel.gaps_to_instruction: null}, is: missing}
    - {set: {tunnel.gaps_to_instruction: [issues à 450 m]}, is: missing, says: conclusion.game}
    - {set: {tunnel.gaps_to_instruction: [issues à 450 m], conclusion.game: Compensé par la DAI.}, is: pass}
    - {set: {tunnel.gaps_to_instruction: [gabarit], conclusion.safety_level: Globalement au moins équivalent.}, is: pass}
