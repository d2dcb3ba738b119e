format: 1
name: Reserve Bank of Australia zero-curve
recognise:
  codes: 'fzcy(?P<hundredths>\d+)d'
  forward codes: 'fzcf(?P<hundredths>\d+)d'
quote: zero
columns:
  date: {dates: day first}
  rate: {unit: percent}
