format: 1
name: Bundesbank
recognise:
  codes: 'zst\.zi\.[\w.]*\.r(?P<years>\d\d)xx'
quote: zero
compounding: 1
columns:
  rate: {unit: percent}
