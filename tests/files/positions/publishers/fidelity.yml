sample: |
  Description,Coupon,Maturity Date,Bid Price/Quantity(min),Ask Price/Quantity(min),Call Protected
  Ash,4.000,10/15/2027,99.250/2500(200),99.750/100(5),YES
  Elm,5.000,10/15/2030,101.000/50(10),102.000/75(10),NO
  Fir,3.000,10/15/2031,95.000/50(10),96.000/75(10),--
as_of: 2025-10-15
expected:  # the middle of the bid and the ask
  coupons: [0.04, 0.03]
  maturities: [2027-10-15, 2031-10-15]
  prices: [99.5, 95.5]
  left_out: [Elm]
