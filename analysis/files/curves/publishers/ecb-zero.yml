format: 1
name: ECB
recognise:
  codes: 'sr_(?=\d)(?:(?P<years>\d+)y)?(?:(?P<months>\d+)m)?'
  forward codes: 'if_(?=\d)(?:(?P<years>\d+)y)?(?:(?P<months>\d+)m)?'
quote: zero
compounding: continuous
columns:
  rate: {unit: percent}
