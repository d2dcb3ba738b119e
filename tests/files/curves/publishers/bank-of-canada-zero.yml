sample: |
  Date, ZC025YR, ZC200YR, ZC1000YR,
  2024-03-14, na, na, na,
  2024-03-15, 0.015, 0.025, 0.035,
expected:
  date: 2024-03-15
  years: [0.25, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: .inf
