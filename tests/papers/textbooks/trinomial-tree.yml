source: Hull, Options, Futures, and Other Derivatives, the worked trinomial tree (figures second-hand)
let:
  curve: ZeroCurve([0.5, 1, 1.5, 2, 2.5, 3], [0.03430, 0.03824, 0.04183, 0.04512, 0.04812, 0.05086])
  tree: fit_tree(curve, HullWhite(0.1, 0.01), 3, 3, first_order_moments)
claims:
  - {id: shift-0, printed: 3.824%, compute: 'tree.shifts[0]'}
  - {id: shift-1, printed: 5.205%, compute: 'tree.shifts[1]'}
  - {id: shift-2, printed: 6.252%, compute: 'tree.shifts[2]'}
  - {id: q-1-up, printed: 0.1604, compute: 'tree.state_prices(1)[2]'}
  - {id: q-1-middle, printed: 0.6417, compute: 'tree.state_prices(1)[1]'}
  - {id: q-1-down, printed: 0.1604, compute: 'tree.state_prices(1)[0]'}
  - {id: q-2-top, printed: 0.0182, compute: 'tree.state_prices(2)[4]'}
  - {id: q-2-up, printed: 0.1998, compute: 'tree.state_prices(2)[3]'}
  - {id: q-2-middle, printed: 0.4736, compute: 'tree.state_prices(2)[2]'}
  - {id: q-2-down, printed: 0.2033, compute: 'tree.state_prices(2)[1]'}
  - {id: q-2-bottom, printed: 0.0189, compute: 'tree.state_prices(2)[0]'}
  - {id: top-up, printed: 0.8867, compute: 'tree.probabilities(2)[0]'}
  - {id: top-middle, printed: 0.0267, compute: 'tree.probabilities(2)[1]'}
  - {id: top-down, printed: 0.0867, compute: 'tree.probabilities(2)[2]'}
  # The rest follow from the figures above and the formulas of the method.
  - {id: spacing, printed: 0.0173, compute: tree.spacing}
  - {id: highest-node, printed: 2, compute: tree.lattice.width}
  - {id: bottom-down, printed: 0.8867, compute: 'tree.probabilities(-2)[2]'}
  - {id: above-up, printed: 0.1217, compute: 'tree.probabilities(1)[0]'}
  - {id: above-middle, printed: 0.6567, compute: 'tree.probabilities(1)[1]'}
  - {id: below-up, printed: 0.2217, compute: 'tree.probabilities(-1)[0]'}
  - {id: centre-middle, printed: 0.6667, compute: 'tree.probabilities(0)[1]'}
  - {id: rate-1-up, printed: 6.937%, compute: 'tree.rates(1)[-1]'}
  - {id: rate-1-down, printed: 3.473%, compute: 'tree.rates(1)[0]'}
  - {id: rate-2-top, printed: 9.716%, compute: 'tree.rates(2)[4]'}
  - {id: rate-2-bottom, printed: 2.788%, compute: 'tree.rates(2)[0]'}
  - {id: two-year-zero, printed: 0.9137, compute: 'sum(tree.state_prices(1) * exp(-tree.rates(1)))'}
  - id: shift-by-hand
    printed: 5.205%
    compute: root(sum(tree.state_prices(1) * exp(-x - range(-1, 2) * tree.spacing)) - curve.discount(2), 0, 1)
