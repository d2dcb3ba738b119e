format: 1
name: Bundesbank short-code
recognise:
  codes: 'r(?P<years>\d\d)xx'
compounding: 1
columns:
  rate: {unit: percent}
