format: 1
name: Federal Reserve fitted-yield
recognise:
  codes: '(?:threefy|acmy)(?P<years>\d\d?)'
  forward codes: 'threeff(?P<years>\d\d?)'
quote: zero
compounding: continuous
columns:
  rate: {unit: percent}
