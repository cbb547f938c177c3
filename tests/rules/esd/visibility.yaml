base: fixtures/valfictif/dossier.yaml
cases:
  esd.head-height:
    - {set: {assumptions.head_height: 200 cm}, is: pass}
    - {set: {assumptions.head_height: 1.8 m}, is: deviation, direction: optimistic}
    - {set: {assumptions.head_height: 2.5 m}, is: deviation, direction: conservative}
    - {set: {assumptions.head_height: null}, is: missing}
  esd.contrast-range:
    - {set: {assumptions.contrast.value: 2}, is: pass}
    - {set: {assumptions.contrast.value: 6}, is: pass}
    - {set: {assumptions.contrast.value: 8}, is: deviation, direction: optimistic}
    - {set: {assumptions.contrast.value: 1.9}, is: deviation}
    - {set: {assumptions.contrast.value: null}, is: missing}
  esd.contrast-value:
    - {is: pass}
    - {set: {assumptions.contrast.value: 3}, is: pass}
    - {set: {assumptions.contrast.value: 5.01}, is: deviation, direction: optimistic}
    - {set: {tunnel.exits: [150 m, 300 m, 450 m], assumptions.contrast.value: 5.5}, is: pass}
    - {set: {tunnel.exits: [150 m, 300 m, 450 m], assumptions.contrast.value: 5.6}, is: deviation}
    - {set: {tunnel.chevrons: false, assumptions.contrast.value: 4}, is: pass}
    - {set: {tunnel.chevrons: false}, is: deviation}
    - {set: {tunnel.exits: [200 m], assumptions.contrast.value: 4}, is: pass}
    - {set: {tunnel.exits: [200 m]}, is: review, says: unevenly}
    - {set: {tunnel.exits: [200 m], assumptions.contrast.value: 5.5}, is: deviation}
    - {set: {tunnel.exits: [], assumptions.contrast.value: 2}, is: pass}
    - {set: {tunnel.exits: [], assumptions.contrast.value: 3}, is: deviation}
    - {set: {tunnel.exits: [0 m, 600 m], assumptions.contrast.value: 3}, is: deviation}
    - {set: {tunnel.flash_lights: false, assumptions.contrast.value: 2}, is: pass}
    - {set: {tunnel.flash_lights: false, assumptions.contrast.value: 3}, is: review, says: no benchmark}
    - {set: {tunnel.length: 1000 m, tunnel.exits: [500 m], assumptions.contrast.value: 3}, is: review}
    - {set: {tunnel.exits: null}, is: missing}
  esd.contrast-justified:
    - {is: pass}
    - {set: {assumptions.contrast.justification: null}, is: missing}
  esd.visibility-classes:
    - {is: pass}
    - {set: {assumptions.visibility.clear_from: 9.9 m}, is: deviation, direction: optimistic}
    - {set: {assumptions.visibility.absent_below: 3 m}, is: deviation, direction: conservative}
    - {set: {assumptions.visibility.absent_below: null}, is: missing}
  esd.visibility-cap:
    - {is: pass}
    - {set: {assumptions.visibility.cap: 31 m}, is: deviation, direction: optimistic, level: advised}
    - {set: {assumptions.visibility.cap: null}, is: missing}
