format: 1
name: H.15
recognise:
  codes: 'riflgfc(?:m(?P<months>\d+)|y(?P<years>\d+))_n\.\w+'
well above zero: true
quote: par
compounding: 2
columns:
  rate: {unit: percent}
