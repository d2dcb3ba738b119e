sample: |
  F2 CAPITAL MARKET YIELDS
  Title,Government 1 year bond,Government 2 year bond,Government 10 year bond
  Units,Per cent,Per cent,Per cent

  Publication date,18-Mar-2024,18-Mar-2024,18-Mar-2024
  Series ID,FCMYGBAG1D,FCMYGBAG2D,FCMYGBAG10D
  14-Mar-2024,1.1,2.1,3.1
  15-Mar-2024,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 2
