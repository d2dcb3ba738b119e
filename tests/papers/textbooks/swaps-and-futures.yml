source: Hull, Options, Futures, and Other Derivatives, on swaps, futures and value at risk (figures second-hand)
let:
  curve: ZeroCurve([0.2, 0.7, 1.2], [0.028, 0.032, 0.034])
  fixed: CashFlows([0.2, 0.7, 1.2], [1.5, 1.5, 101.5])
  annual: ZeroCurve([1, 2, 3], ln(1 + array([0.06, 0.065, 0.07])))
  losses: [922.484, 858.423, 653.541, 490.215, 422.291]
claims:
  - {id: swap, printed: 0.292, compute: '100 * (1 + 0.02516 / 2) * curve.discount(0.2) - present_value(fixed, curve)'}
  - {id: par-rate, printed: 6.9548%, compute: 'root(present_value(bond(100, x, 3), annual) - 100, 0, 0.2)'}
  - {id: factor, printed: 1.4623, compute: 'present_value(bond(1, 0.10, 20, 2), Rate(0.06, 2))'}
  - {id: odd-factor, printed: 1.2199, compute: 'present_value(bond(1, 0.08, 18.25, 2), Rate(0.06, 2)) - 0.02'}
  - {id: cheapest, printed: 1.87, compute: 'min(array([99.50, 143.50, 119.75]) - 93.25 * array([1.0382, 1.5188, 1.2615]))'}
  - {id: contracts, printed: 79.42, compute: 10e6 * 6.80 / (93062.50 * 9.20)}
  - {id: shortfall, printed: 669.391, compute: sum(losses) / len(losses)}
  # From any table of the normal distribution.
  - {id: quantile, printed: 2.3263, compute: normal_quantile(0.99)}
  - {id: probability, printed: 0.0250, compute: normal_cdf(-1.96)}
  - {id: far-tail, printed: 7.62e-24, compute: normal_cdf(-10)}
