format: 1
name: Bank of England database
tenors: {IUDSNZC: 5Y, IUDMNZC: 10Y, IUDLNZC: 20Y}
quote: zero
compounding: continuous
columns:
  date: {dates: day first}
  rate: {unit: percent}
