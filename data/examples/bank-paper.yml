# A worked example for `ratebook verify examples/bank-paper.yml`: a paper with linear programmes.
# The paper is INVENTED, and so are its mistakes. Copy this file to check a real one.
format: 1
source: An invented paper, "How a small bank should allocate its funds", made up for the ratebook manual

let:
  loan_rate: 0.05
  bond_rate: 0.03

# Every variable is at least zero, unless it is listed under `free`.
programs:
  # The bank has funds of 100, and must hold bonds worth a quarter of its loans.
  plan:
    variables: [loans, bonds]
    maximize: loan_rate * loans + bond_rate * bonds
    subject to:
      funds: loans + bonds <= 100
      liquid: bonds >= 0.25 * loans

  # The paper then lets 2% of the loans default, so that loans and bonds earn the same.
  with_defaults:
    variables: [loans, bonds]
    maximize: (loan_rate - 0.02) * loans + bond_rate * bonds
    subject to:
      funds: loans + bonds <= 100
      liquid: bonds >= 0.25 * loans

  # This is our guess at what the authors solved for their Table 2: a quarter of all the funds.
  misread:
    variables: [loans, bonds]
    maximize: loan_rate * loans + bond_rate * bonds
    subject to:
      funds: loans + bonds <= 100
      liquid: bonds >= 0.25 * (loans + bonds)

claims:
  - id: income
    location: Table 1
    description: The highest interest income
    printed: 4.60
    compute: plan.objective

  - id: loans
    location: Table 1
    description: The loans in the best plan
    printed: 80.0
    compute: plan.value("loans")

  - id: funds
    location: Table 1
    description: What one more unit of funds would earn
    printed: 0.046
    compute: plan.shadow_price("funds")

  - id: rule-cost
    location: Table 2
    description: The income that the rule on liquidity costs
    printed: 0.50
    compute: 100 * loan_rate - plan.objective
    replay: 100 * loan_rate - misread.objective
    verdict: error
    severity: result
    explanation: The table takes the quarter of all the funds, where the text takes it of the loans.

  # With many optima, the amount of loans is open, but the total that is invested is not.
  - id: tied-loans
    location: Table 3
    description: The loans in the best plan, after defaults
    printed: 60.0
    compute: with_defaults.value("loans")
    verdict: unverifiable

  - id: invested
    location: Table 3
    description: Loans and bonds together, after defaults
    printed: 100.0
    compute: with_defaults.value("loans") + with_defaults.value("bonds")
