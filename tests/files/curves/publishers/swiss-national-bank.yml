sample: |
  "CubeId";"rendoblim"

  Date;D0;Value
  2024-03-15;1J;1.5
  2024-03-15;2J;2.5
  2024-03-15;10J;3.5
expected:
  date: 2024-03-15
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: 1
