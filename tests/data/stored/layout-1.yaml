# What layout-1.xlsx holds. That workbook was saved by LibreOffice and stands for those that users keep: never renew it.
format: 1
language: fr
remark: "=1+1\nsecond line"
state: blocked
transverse: mean
diagrams: [temperature, visibility]
gaps: ["a; b", c]
day: 2030-01-02
tube: {length: 2.50 km, exits: [200 m, "0,4 km", PM 450], span: [1 m, 2 m], lit: false}
share: 0.50
flow: 1 900 véh/h
rate: 1e-4
cases:
  - id: "2"
    delay: 1 min 30 s
    curve: [[0 s, 0 MW], [10 min, 30.0 MW]]
    variants: [{id: bus, zones: [{from: 5 m, people: 2}, {from: 1 m}]}, {zones: []}]
  - {id: "1.10", delay: 7.9e-2 h, curve: [], variants: [{id: bus, zones: [{people: 7}]}]}
  - {people: 0, variants: [{id: a/b, zones: [{people: 1}]}]}
losses: {S2: 3, S1: 0}
streams: {pointe: [{people: 1}, {people: 2}], nuit: []}
limits: {co: {low: 1 m, high: 2 m}, hcl: {}}
matrix: [[1, 2], [], [3]]
batches: [[{people: 1}, {people: 2}], [{people: 3}]]
tree:
  logic: or
  inputs:
    - {logic: and, inputs: [{chance: 0.1}, {inputs: [{chance: 20 %}], otherwise: {chance: 0.5}}]}
    - {chance: 0.3}
  otherwise: {otherwise: {inputs: [{chance: 1}]}}
justifications: []
