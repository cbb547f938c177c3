# By mass, the stock gives 15.198 g/m²/s, and 38.98, 27.51 and 2.888 g/kg of CO, soot and HCl.
base: fixtures/warehouse/dossier.yaml
cases:
  smoke.stock:
    - {is: pass, says: 7 products}
    - {set: {products: []}, is: deviation}
    - {set: {products: null}, is: missing}
    - {set: {products.5.hcl: null}, is: missing, count: 1}
    - {set: {burning_area: null, heat_of_combustion: null}, is: missing, count: 2}
    - {set: {products.1.formula: C6H11NO}, is: missing, count: 2, says: hcn}
    - {set: {products.1.formula: C5H8S}, is: missing, count: 1, says: so2}
  smoke.toxic-products:
    - {is: pass}
    # PVC: 36.458 / 62.496 = 583.4 g/kg, and 542.5 at 7 % below.
    - {set: {products.1.formula: C2H3Cl, products.1.hcl: 543 g/kg}, is: pass}
    - {set: {products.1.formula: C2H3Cl, products.1.hcl: 542 g/kg}, is: deviation, direction: optimistic, says: "583.4"}
    - {set: {products.1.formula: C6H11NO, products.1.hcn: 0 g/kg, products.1.no2: 0 g/kg}, is: deviation, says: HCN or NO₂}
    - {set: {products.1.formula: C6H11NO, products.1.hcn: 5 g/kg, products.1.no2: 0 g/kg}, is: pass}
    - {set: {products.1.formula: C5H8S, products.1.so2: 0 g/kg}, is: deviation}
    - {set: {products.0.co: 0 g/kg}, is: deviation}
  smoke.molecule:
    - {is: not-applicable}
    # Product by product, the stock holds about 279 000 kmol of C, 521 000 of H, 93 300 of O and 426 of Cl.
    - {set: {declared.formula: C279H521O93.3Cl0.426}, is: pass}
    - {set: {declared.formula: C279H521O93.3}, is: deviation}
    - {set: {declared.formula: C6H10O5}, is: deviation}
  smoke.burning-rate:
    - {is: pass}
    - {set: {declared.burning_rate: "0,01475 kg/m²/s"}, is: pass}
    - {set: {declared.burning_rate: "14,73 g/m²/s"}, is: deviation, direction: optimistic, says: tolerance of 3 %}
    - {set: {declared.burning_rate: "15,66 g/m²/s"}, is: deviation, direction: conservative}
    - {set: {declared.burning_rate: null}, is: missing}
  smoke.emission-factors:
    - {is: pass, count: 3}
    - {set: {declared.hcl: "2,69 g/kg"}, is: pass}
    - {set: {declared.hcl: "2,68 g/kg"}, is: deviation, direction: optimistic, says: tolerance of 7 %}
    - {set: {declared.co: "37,7 g/kg"}, is: deviation, direction: optimistic}
    - {set: {declared.hcn: 0 g/kg}, is: pass, count: 4}
    - {set: {declared.hcn: 1 g/kg}, is: deviation, direction: conservative}
    - {set: {declared.soot: null}, is: missing}
    - {set: {products.5.no2: 2 g/kg}, is: missing, says: declared.no2}
  smoke.air-demand:
    - {is: pass}
    - {set: {declared.air_demand: "8,5"}, is: deviation, level: required}
    - {set: {declared.air_demand: null}, is: missing}
  smoke.products-flow:
    - {is: pass}
    - {set: {declared.products_flow: "666,5 kg/s"}, is: deviation, level: required}
    - {set: {declared.products_flow: null}, is: missing}
  smoke.radiated-share:
    - {is: pass}
    - {set: {convected_fraction: 65 %}, is: pass}
    - {set: {convected_fraction: "0,66"}, is: deviation, direction: optimistic}
    - {set: {convected_fraction: "0,59"}, is: deviation, direction: conservative}
    - {set: {convected_fraction: null}, is: missing}
