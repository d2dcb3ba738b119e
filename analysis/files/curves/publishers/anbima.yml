format: 1
name: ANBIMA
recognise:
  marks: '\bettj pref\b'
quote: zero
compounding: 1
columns:
  rate: {unit: percent}
