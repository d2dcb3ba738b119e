source: Fabozzi's binomial tree (figures second-hand)
let:
  curve: bootstrap([1, 2, 3], [0.035, 0.04, 0.045], frequency=1)
  tree: fit_binomial_tree(curve, 0.10, 3, 3)
  callable: callable_bond(100, 0.0525, 3, 1, [1, 2], 100)
  # The book works back through its rounded rates.
  year_2: minimum(105.25 / (1 + array([0.04530, 0.05532, 0.06757])), 100) + 5.25
  year_1: minimum((year_2[:-1] + year_2[1:]) / 2 / (1 + array([0.04074, 0.04976])), 100) + 5.25
claims:
  - {id: low, printed: 4.074%, compute: 'tree.rates(1)[0]'}
  - {id: high, printed: 4.976%, compute: 'tree.rates(1)[1]'}
  - {id: low-low, printed: 4.530%, compute: 'tree.rates(2)[0]'}
  - {id: high-low, printed: 5.532%, compute: 'tree.rates(2)[1]'}
  - {id: high-high, printed: 6.757%, compute: 'tree.rates(2)[2]'}
  - {id: straight, printed: 102.075, compute: 'callable_price(tree, CallableLoan(callable.flows))'}
  - {id: callable, printed: 101.4307, compute: 'callable_price(tree, callable)'}
  # The rest were worked out apart from the package, from the rates above.
  - {id: node, printed: 98.588, compute: 'node_values(tree, callable, 2)[2]'}
  - id: from-rounded-rates
    printed: 101.43062
    compute: callable_price(tree, callable)
    replay: sum(year_1) / 2 / 1.035
    verdict: rounding
  - {id: putable, printed: 102.523, compute: 'callable_price(tree, putable_bond(100, 0.0525, 3, 1, [1, 2], 100))'}
  - id: putable-by-hand
    printed: 102.523
    compute: tree.step_back(0, 5.25 + maximum(100, tree.step_back(1, 5.25 + maximum(100, tree.step_back(2, 105.25)))))
  - {id: oas, printed: 23.15 bp, compute: 'option_adjusted_spread(tree, callable, 101)'}
  - {id: oas-by-root, printed: 23.15 bp, compute: 'root(callable_price(tree, callable, x) - 101, -0.01, 0.01)'}
