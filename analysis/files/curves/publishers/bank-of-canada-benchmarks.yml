format: 1
name: Bank of Canada benchmark
recognise:
  codes: '[bt][db]\.cdn\.(?:(?P<years>\d+)yr?|(?P<days>\d+)d)\.(?:dq\.yld|mid)'
tenors: {BD.CDN.LONG.DQ.YLD: 30Y}
quote: par
compounding: 2
columns:
  rate: {unit: percent}
