sample: |
  ETTJ
  Vertices;ETTJ IPCA;ETTJ PREF
  252;0,5;1,5
  504;1,0;2,5
  2.520;2,0;3,5
  2.646;2,1;
expected:
  date: null
  years: [1, 2, 10]
  rates: [0.015, 0.025, 0.035]
  quote: zero
  compounding: 1
