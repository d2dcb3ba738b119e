sample: |
  Data Source in SDW: PY_1Y
  ,YC.B.U2.EUR.4F.G_N_A.SV_C_YM.PY_1Y,YC.B.U2.EUR.4F.G_N_A.SV_C_YM.PY_2Y6M,YC.B.U2.EUR.4F.G_N_A.SV_C_YM.PY_10Y
  Collection:,(E),(E),(E)
  Period\Unit:,[Percent],[Percent],[Percent]
  2024-03-14,1.1,2.1,3.1
  2024-03-15,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [1, 2.5, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 2
