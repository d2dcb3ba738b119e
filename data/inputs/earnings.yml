# Our own choices. The made-up bank and its curve are examples/bank.csv and examples/curve.csv.
parameters:
  balance_sheet: null
  as_of: null
  tier1: null
  curve: null
  currency: USD
