sample: |
  Tipo Titulo;Data Vencimento;Data Base;PU Base Manha
  Tesouro Prefixado;01/07/2027;01/07/2025;800,00
  Tesouro Selic;01/03/2029;01/07/2025;15.000,00
expected:
  coupons: [0]
  maturities: [2027-07-01]
  prices: [800]
  left_out: [Tesouro Selic]
