format: 1
name: Japanese Ministry of Finance
recognise:
  marks: '基準日|国債金利'
quote: par
compounding: 2
columns:
  rate: {unit: percent}
