sample: |
  DATE,IUDSNZC,IUDMNZC,IUDLNZC
  01/03/2024,1.1,2.1,3.1
  04/03/2024,1.5,2.5,3.5
expected:
  date: 2024-03-04
  years: [5, 10, 20]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: .inf
