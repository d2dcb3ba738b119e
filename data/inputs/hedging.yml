# Our own choices. The made-up bank is examples/bank.csv, and its curve is examples/curve.csv.
parameters:
  balance_sheet: null
  as_of: null
  tier1: null
  curve: null
  currency: USD
  swap_years: [2, 5, 10]
  limit: 0.15
  income_limit: 0.05
  contract_face: 0.1  # 100,000, for a bank whose figures are in millions
  confidence: 0.99
