sample: |
  zcyc

  tradedate;tradetime;period_1.0;period_2.0;period_10.0
  14.03.2024;18:39:59;1,1;2,1;3,1
  15.03.2024;18:39:58;1,5;2,5;3,5
expected:
  date: 2024-03-15
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: 1
