sample: |
  "TERMS AND CONDITIONS"
  "x"

  "SERIES"
  "id","label","description"
  "BD.CDN.2YR.DQ.YLD","2 year","Benchmark bond yields - 2 year"

  "OBSERVATIONS"
  date,TB.CDN.1Y.MID,BD.CDN.2YR.DQ.YLD,BD.CDN.LONG.DQ.YLD
  2024-03-14,1.1,2.1,3.1
  2024-03-15,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [1, 2, 30]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 2
