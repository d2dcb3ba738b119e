sample: |
  Maturity,Coupon,Bid,Asked,Chg,Asked
  3/4/2030,4,99.9,100,unch.,4.000
as_of: 2025-03-04
expected:
  coupons: [0.04]
  maturities: [2030-03-04]
  prices: [100]
  left_out: []
