format: 1
name: Bank of England database
tenors: {IUDSNPY: 5Y, IUDMNPY: 10Y, IUDLNPY: 20Y}
quote: par
columns:
  date: {dates: day first}
  rate: {unit: percent}
