sample: |
  Date,TIPSF02,TIPSY02,TIPSY05,TIPSY10
  2024-03-14,9,1,2,3
  2024-03-15,9,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [2, 5, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: .inf
