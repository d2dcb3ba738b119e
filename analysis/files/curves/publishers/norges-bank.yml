format: 1
name: Norges Bank
recognise:
  marks: '\bgbon\b'
quote: par
compounding: 1
columns:
  rate: {unit: percent}
