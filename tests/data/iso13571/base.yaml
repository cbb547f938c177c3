# 1 050 ppm of CO give a dose of 0.3 in 0.3 × 35 000 / 1 050 = 10 min.
format: 1
kind: iso13571
language: en
threshold: 0.3
clothing: full
radiant_endpoint: burns
obscuration_limit: 0.5 m
contrast: 3
concentrations_from: fire-model
exposures:
  - id: E1
    table: ten-minutes.csv
    declared: {time: 10 min}
