format: 1
name: US Treasury bill
recognise:
  marks: '\b(weeks|wk) coupon equiv'
quote: par
compounding: 2
columns:
  date: {dates: month first}
  rate: {unit: percent}
