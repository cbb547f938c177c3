base: fixtures/warehouse/dossier.yaml
cases:
  smoke.weather:
    - {is: pass}
    - {set: {weather.8: 3F}, is: pass}
    - {set: {weather.9: "F 1,5"}, is: pass}
    - {set: {weather.4: null}, is: deviation, says: "left out: C10."}
    - {set: {weather: [F3, D5]}, is: deviation, direction: optimistic}
    - {set: {weather: [F3, D5], release: elevated}, is: deviation}
    - {set: {weather: [F3, D5], release: light-gas}, is: deviation}
    - {set: {weather: [F3, D5], release: horizontal}, is: pass}
    - {set: {weather: [F3], release: horizontal}, is: deviation, says: D5}
    - {set: {weather: []}, is: deviation}
    - {set: {weather: null}, is: missing}
    - {set: {release: null}, is: missing}
  smoke.atmosphere:
    - {is: pass}
    - {set: {atmosphere.temperature: "293,15 K", atmosphere.humidity: "0,7"}, is: pass}
    - {set: {atmosphere.temperature_class_f: 20 °C, atmosphere.humidity: 50 %}, is: deviation, count: 1}
    - {set: {ambient_temperature: 35 °C}, is: deviation}
    - {set: {atmosphere.humidity: null}, is: missing}
