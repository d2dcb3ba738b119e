format: 1
name: ECB par-curve
recognise:
  codes: 'py_(?=\d)(?:(?P<years>\d+)y)?(?:(?P<months>\d+)m)?'
quote: par
columns:
  rate: {unit: percent}
