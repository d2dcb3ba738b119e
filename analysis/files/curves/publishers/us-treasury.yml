format: 1
name: US Treasury
recognise:
  codes: 'bc_(?:(?P<months>\d+)month|(?P<years>\d+)year)'
  style: '[\d.]+[ _]+(mo|month|yr)'
well above zero: true
quote: par
compounding: 2
columns:
  date: {dates: month first}
  rate: {unit: percent}
