format: 1
name: US Treasury corporate zero-curve
recognise:
  marks: '\bhqmcb\d+(yr|mt|y6m)\b'
quote: zero
columns:
  rate: {unit: percent}
