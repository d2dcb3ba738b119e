source: Cornuéjols and Tütüncü, the short-term financing problem (figures second-hand)
programs:
  plan:
    variables: [x1, x2, x3, x4, x5, y1, y2, y3, z1, z2, z3, z4, z5, wealth]
    free: [wealth]
    maximize: wealth
    subject to:
      January: x1 + y1 - z1 = 150
      February: x2 + y2 - 1.01 * x1 + 1.003 * z1 - z2 = 100
      March: x3 + y3 - 1.01 * x2 + 1.003 * z2 - z3 = -200
      April: x4 - 1.02 * y1 - 1.01 * x3 + 1.003 * z3 - z4 = 200
      May: x5 - 1.02 * y2 - 1.01 * x4 + 1.003 * z4 - z5 = -50
      June: -1.02 * y3 - 1.01 * x5 + 1.003 * z5 - wealth = -300
      line 1: x1 <= 100
      line 2: x2 <= 100
      line 3: x3 <= 100
      line 4: x4 <= 100
      line 5: x5 <= 100
claims:
  - {id: wealth, printed: 92.49695, compute: plan.objective}
  - {id: january, printed: -1.0373, compute: 'plan.shadow_price("January")'}
  - {id: february, printed: -1.0302, compute: 'plan.shadow_price("February")'}
  - {id: march, printed: -1.0200, compute: 'plan.shadow_price("March")'}
  - {id: april, printed: -1.0169, compute: 'plan.shadow_price("April")'}
  - {id: may, printed: -1.0100, compute: 'plan.shadow_price("May")'}
  - {id: june, printed: -1.0000, compute: 'plan.shadow_price("June")'}
  # The rest follow from the figures above. The plan is not unique.
  - {id: credit-in-january, printed: -0.0032, compute: 'plan.reduced_cost("x1")'}
  - {id: spare-credit, printed: 100.0, compute: 'plan.slack("line 1")'}
  - {id: credit-in-february, printed: 50.98, compute: 'plan.value("x2")', verdict: unverifiable}
