format: 1
name: FRED
recognise:
  codes: 'w?d?gs(?:(?P<months>\d+)mo?|(?P<years>\d+)(?:yr)?)'
well above zero: true
quote: par
compounding: 2
columns:
  rate: {unit: percent}
