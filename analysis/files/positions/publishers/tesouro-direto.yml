# A unit price is the full price of a bond that repays 1,000 reais.
format: 1
name: Tesouro Direto's prices
recognise:
  headings: [Tipo Titulo, Data Vencimento, Data Base, PU Base Manha]
decimal mark: comma
unit face: 1000
columns:
  maturity: {heading: Data Vencimento, dates: day first}
  quote date: {heading: Data Base, dates: day first}
  full price: {heading: PU Base Manha, unit: per 1000}
