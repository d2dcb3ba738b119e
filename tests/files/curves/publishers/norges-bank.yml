sample: |
  FREQ;TENOR;INSTRUMENT_TYPE;TIME_PERIOD;OBS_VALUE
  B;1Y;GBON;2024-03-15;1.5
  B;2Y;GBON;2024-03-15;2.5
  B;10Y;GBON;2024-03-15;3.5
expected:
  date: 2024-03-15
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: par
  compounding: 1
