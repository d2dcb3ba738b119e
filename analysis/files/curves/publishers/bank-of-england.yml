format: 1
name: Bank of England
recognise:
  marks: '\buk\b.{0,30}\bspot curve'
quote: zero
compounding: continuous
columns:
  date: {dates: day first}
  rate: {unit: percent}
