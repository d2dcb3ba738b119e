sample: |
  000000AA1,MARKET BASED BILL,0.0,04/09/2026,,0.000000,98.1,98.2
  000000AA2,MARKET BASED NOTE,0.045,10/01/2027,,100.3,100.1,100.2
  000000AA3,TIPS,0.00125,10/01/2027,,97.3,97.1,97.2
as_of: 2026-01-01
expected:  # the note has accrued 92 of the 182 days from 1 October
  coupons: [0, 0.045]
  maturities: [2026-04-09, 2027-10-01]
  prices: [98.2, 101.337363]
  left_out: [000000AA3]
