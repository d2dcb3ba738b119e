format: 1
name: ChinaBond
recognise:
  marks: '标准期限|中债'
  style: '[\d.一二三四五六七八九十两半]+ ?(年期?|个?月|周|天|日)|隔夜'
well above zero: true
quote: par
compounding: 1
columns:
  rate: {unit: percent}
