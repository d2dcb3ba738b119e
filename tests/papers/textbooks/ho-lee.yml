source: Invented. On a flat 5%, the centre c of the second step solves (1 + c) / ((1 + c)² − σ²) = 1 / 1.05.
let:
  tree: fit_binomial_tree(Rate(0.05), 0.01, 2, 2, model="normal")
  centre: (1.05 + sqrt(1.05**2 + 4 * 0.01**2)) / 2 - 1
claims:
  - {id: centre, printed: 5.009523%, compute: centre}
  - {id: up, printed: 6.009523%, compute: 'tree.rates(1)[1]'}
  - {id: down, printed: 4.009523%, compute: 'tree.rates(1)[0]'}
  - {id: drift, printed: 0.9523 bp, compute: 'sum(tree.rates(1)) / 2 - tree.rates(0)'}
  - id: caplet
    printed: 0.45347
    compute: 100 * sum(tree.state_prices(1) * maximum(tree.rates(1) - 0.05, 0) / (1 + tree.rates(1)))
