sample: |
  Datum,R01XX,R02XX,R10XX
  2024-03-14,1.1,2.1,3.1
  2024-03-15,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 1
