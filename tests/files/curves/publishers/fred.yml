sample: |
  observation_date,DGS3MO,DGS2,DGS10
  2024-03-14,.,.,.
  2024-03-15,1.5,2.5,3.5
expected:
  date: 2024-03-15
  years: [0.25, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 2
