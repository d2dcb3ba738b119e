format: 1
name: US Treasury corporate par-curve
recognise:
  marks: '\bhqmcb\d+yrp\b'
quote: par
compounding: 2
columns:
  rate: {unit: percent}
