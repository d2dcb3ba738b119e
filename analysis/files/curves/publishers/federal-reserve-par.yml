format: 1
name: Federal Reserve par-curve
recognise:
  codes: 'svenpy(?P<years>\d+)'
quote: par
compounding: 2
columns:
  rate: {unit: percent}
