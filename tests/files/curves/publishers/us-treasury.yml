sample: |
  Date,3 Mo,2 Yr,10 Yr
  03/01/2024,1.1,2.1,3.1
  03/04/2024,1.5,2.5,3.5
expected:
  date: 2024-03-04
  years: [0.25, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 2
