sample: |
  EIOPA risk-free curves
  Maturity,Atlantis
  1,0.015
  2,0.025
  10,0.035
expected:
  date: null
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: 1
