format: 1
title: A dossier as users keep it
language: en
tunnel: {length: 600 m, exits: [200 m, 400 m], flash_lights: true, chevrons: true}
assumptions:
  exit_delay: 60 s
  occupancy: {light: 1.5, heavy: 1}
justifications:
  - {rule: esd.occupancy, value: 1, reason: Lorries carry their driver alone., expires: 2100-01-01}
