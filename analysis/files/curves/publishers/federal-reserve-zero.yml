format: 1
name: Federal Reserve zero-curve
recognise:
  codes: 'sveny(?P<years>\d+)'
  forward codes: 'sven1?f(?P<years>\d\d?)'
quote: zero
compounding: continuous
columns:
  rate: {unit: percent}
