format: 1
name: Bank of Canada
recognise:
  codes: 'zc(?P<hundredths>\d{3,4})yr'
quote: zero
compounding: continuous
columns:
  rate: {unit: decimal}
