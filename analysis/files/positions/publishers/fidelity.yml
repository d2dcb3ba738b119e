# A quote is written with its size, as 99.5/2500(200).
format: 1
name: Fidelity's offers of bonds
recognise:
  headings: [Bid Price/Quantity(min), Ask Price/Quantity(min)]
columns:
  bid: {heading: Bid Price/Quantity(min), before: /}
  ask: {heading: Ask Price/Quantity(min), before: /}
