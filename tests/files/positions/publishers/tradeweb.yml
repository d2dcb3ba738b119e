sample: |
  Gilt Name,Close of Business Date,ISIN,Type,Coupon,Maturity,Clean Price,Yield
  Example 2030,01/03/2024,GB0000000001,Conventional,0.125,07/06/2030,N/A,0.125
  Example 2034,01/03/2024,GB0000000002,Conventional,0.2,07/12/2034,97,0.49
  Example linker,01/03/2024,GB0000000003,Index-linked,0.125,02/03/2030,98,0.5
as_of: 2024-06-07
expected:  # a coupon date, on which a bond that yields its coupon is worth par
  coupons: [0.00125, 0.002]
  maturities: [2030-06-07, 2034-12-07]
  prices: [100, 97]
  left_out: [Example linker]
