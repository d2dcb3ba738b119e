sample: |
  Series,Compounding,Mnemonic
  One-year forward rate,Coupon-Equivalent,SVEN1FXX

  Date,BETA0,SVENF01,SVENPY01,SVENY01,SVENY02,SVENY10,SVENY30,TAU2
  2024-03-14,NA,NA,NA,NA,NA,NA,NA,NA
  2024-03-15,4,9,8,1.5,2.5,3.5,NA,-999.99
expected:
  date: 2024-03-15
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: .inf
