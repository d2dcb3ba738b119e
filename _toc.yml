format: jb-book
root: book/index
parts:
  - caption: Introduction
    chapters:
      - file: book/primer
  - caption: "Part I: Five replications"
    chapters:
      - file: book/chen
      - file: book/meng
      - file: book/yang-cheng
      - file: book/loan-oas
      - file: book/wang-zhang
  - caption: "Part II: Real interest rates"
    chapters:
      - file: book/history
      - file: book/supervisor
      - file: book/price-list
  - caption: "Part III: A real bank"
    chapters:
      - file: book/earnings
      - file: book/hedging
      - file: book/svb
  - caption: For teachers
    chapters:
      - file: book/teachers
  - caption: For referees
    chapters:
      - file: book/method
      - file: book/findings
        sections:
          - file: book/reports/chen
          - file: book/reports/meng
          - file: book/reports/yang-cheng
          - file: book/reports/loan-oas
          - file: book/reports/wang-zhang
      - file: book/claims
      - file: book/how-we-know
      - file: book/reproducibility
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/glossary
      - file: book/bibliography
  - caption: Manual
    chapters:
      - file: book/manual/install
      - file: book/manual/run
      - file: book/manual/homework
      - file: book/manual/verify
      - file: book/manual/paper-file
      - file: book/manual/files
      - file: book/manual/bonds
      - file: book/manual/conventions
      - file: book/manual/risk
      - file: book/manual/bank
      - file: book/manual/immunize
      - file: book/manual/oas
      - file: book/manual/curve
      - file: book/manual/limits
      - file: book/manual/api
        sections:
          - file: book/manual/api/calculators
          - file: book/manual/api/valuation
          - file: book/manual/api/options
          - file: book/manual/api/mortgages
          - file: book/manual/api/portfolios
          - file: book/manual/api/backtest
          - file: book/manual/api/strategies
          - file: book/manual/api/files
          - file: book/manual/api/claims
          - file: book/manual/api/papers
          - file: book/manual/api/publishing
          - file: book/manual/api/homework
          - file: book/manual/api/errors
