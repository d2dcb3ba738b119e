format: 1
name: Tradeweb's closing prices of gilts
recognise:
  headings: [Gilt Name, Close of Business Date, ISIN, Type, Coupon, Maturity, Clean Price, Yield]
convention: uk-gilt
columns:
  coupon: {heading: Coupon, unit: percent}
  yield: {heading: Yield, unit: percent}
  maturity: {heading: Maturity, dates: day first}
  quote date: {heading: Close of Business Date, dates: day first}
