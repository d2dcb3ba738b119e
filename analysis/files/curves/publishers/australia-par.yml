format: 1
name: Reserve Bank of Australia
recognise:
  codes: 'fcmygbag(?P<years>\d+)d?'
quote: par
compounding: 2
columns:
  date: {dates: day first}
  rate: {unit: percent}
