format: 1
name: Moscow Exchange
recognise:
  codes: 'period_(?P<years>\d+\.\d+)'
quote: zero
compounding: 1
columns:
  date: {dates: day first}
  rate: {unit: percent}
