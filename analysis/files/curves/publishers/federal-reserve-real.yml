format: 1
name: Federal Reserve real zero-curve
recognise:
  codes: 'tipsy(?P<years>\d+)'
  forward codes: 'tips1?f(?P<years>\d\d?)'
quote: zero
compounding: continuous
columns:
  rate: {unit: percent}
