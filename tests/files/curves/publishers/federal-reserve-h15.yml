sample: |
  Series Description,A,B,C
  Multiplier:,1,1,1
  Time Period,RIFLGFCM06_N.B,RIFLGFCY02_N.B,RIFLGFCY10_N.B
  2024-03-14,ND,ND,ND
  2024-03-15,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [0.5, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 2
