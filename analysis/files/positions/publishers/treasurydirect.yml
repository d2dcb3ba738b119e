format: 1
name: TreasuryDirect's daily prices
recognise:
  first row: ['[0-9a-z]{9}', '[a-z][a-z -]+', '[\d.]*%?', '\d+/\d+/\d{4}', '(\d+/\d+/\d{4})?',
    '[\d.]*', '[\d.]*', '[\d.]*']
header: [cusip, security type, coupon rate, maturity date, call date, ask, bid, end of day]
convention: us-treasury
columns:
  maturity: {heading: maturity date, dates: month first}
