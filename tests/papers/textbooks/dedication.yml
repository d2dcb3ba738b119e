source: Cornuéjols and Tütüncü, the dedication problem (figures second-hand)
let:
  prices: array([102, 99, 101, 98, 98, 104, 100, 101, 102, 94])
programs:
  plan:
    variables: [a, b, c, d, e, f, g, h, i, j, z0, z1, z2, z3, z4, z5, z6, z7]
    minimize: z0 + sum(prices * [a, b, c, d, e, f, g, h, i, j])
    subject to:
      1: 105*a + 3.5*b + 5*c + 3.5*d + 4*e + 9*f + 6*g + 8*h + 9*i + 7*j + z0 = 12000 + z1
      2: 103.5*b + 105*c + 3.5*d + 4*e + 9*f + 6*g + 8*h + 9*i + 7*j + z1 = 18000 + z2
      3: 103.5*d + 4*e + 9*f + 6*g + 8*h + 9*i + 7*j + z2 = 20000 + z3
      4: 104*e + 9*f + 6*g + 8*h + 9*i + 7*j + z3 = 20000 + z4
      5: 109*f + 106*g + 8*h + 9*i + 7*j + z4 = 16000 + z5
      6: 108*h + 9*i + 7*j + z5 = 15000 + z6
      7: 109*i + 7*j + z6 = 12000 + z7
      8: 107*j + z7 = 10000
claims:
  - {id: cost, printed: '93,944.50', compute: plan.objective}
  - {id: year-1, printed: 0.971429, compute: 'plan.shadow_price("1")'}
  - {id: year-2, printed: 0.915646, compute: 'plan.shadow_price("2")'}
  - {id: year-3, printed: 0.883046, compute: 'plan.shadow_price("3")'}
