format: 1
name: EIOPA
recognise:
  marks: 'eiopa|rfr_spot'
quote: zero
compounding: 1
