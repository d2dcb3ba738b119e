format: 1
name: Bundesbank par-curve
recognise:
  codes: 'zar\.zi\.[\w.]*\.r(?P<years>\d\d)xx'
quote: par
compounding: 1
columns:
  rate: {unit: percent}
