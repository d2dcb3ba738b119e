format: 1
name: Swiss National Bank
recognise:
  codes: '(?P<years>[12]?\d|30)j0?'
  marks: 'rendoblim|rendeidueb'
columns:
  rate: {unit: percent}
