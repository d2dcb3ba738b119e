# Our own choices. With no files given, the chapter reads the made-up ones in data/examples.
parameters:
  price_list: null
  pensions: null
  key_years: [2, 5, 10, 20, 30]
  currency: USD
  as_of: null
  convention: null
  prices: null
  skip_unsupported: false
  columns: null
  sheet: null
  encoding: null
  layout: null
