# Copied from the page, the heading 'Asked yield' loses its second line.
format: 1
name: the Wall Street Journal's Treasury quotes
recognise:
  headings: [Maturity, Bid, Asked, Chg, 'Asked#2']
columns:
  maturity: {heading: Maturity, dates: month first}
  ask: {heading: Asked}
  yield: {heading: 'Asked#2', unit: percent}
