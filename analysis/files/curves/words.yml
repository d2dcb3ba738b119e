# Patterns are regular expressions, matched against text in lower case.
# Words by which any file says what its rates are. In one piece of text the first row that fits wins.
quotes:
  forward: 'forward|\bfwds?\b|远期|terminzins'
  discount: 'discount[ -]?factor|[贴折]现因子'
  zero: 'zero|spot|\bzc\b|即期|零息|nullkupon|kassazins|zéro|бескупон'
  par: '\bpar(\b|yield|rate)|到期收益率|constant maturit|benchmark|\bswaps?\b'
compounding:
  continuous: 'continuous|连续|stetig'
  2: 'semi-? ?annual|half-? ?yearly|(bond|coupon)[ -]equivalent'
  4: 'quarterly compound|compounded quarterly'
  1: 'annual(ly)? compound|compounded annually|\(annual(ly)?\)|effective annual|annual effective'
units:
  percent: '%\s*[)\]]|(\bin|unit|单位|単位|단위)\W{0,4}%|(^|\| )%|\bper ?cent\b|\bpct\b|prozent'
  bp: '\(bps?\)|\bin (bps?|basis points)\b'
# Words by which a heading that is not in headings.yml may still show its role.
tenor_words: '^\D*\b(tenors?|maturity|maturities)\b\D*$'
rate_words: 'rate|yield|收益率|利率'
# A column whose label has one of these words holds something other than the curve.
not_rates: 'spread|flags?\b|change|\bchg|volatil|volume|price|break-?even|indexed|premium|\breturn|利差|涨跌'
# A bill's discount from its face is lower than its yield, and so is no point on a curve.
bank_discounts: 'bank discount|discount basis|\bdtb(3|6|4wk|1yr)\b|\btb[36]ms\b'
# The instruments from which a swap curve is built. Those of the last kind start on a later day.
swaps: 'swap|\b(irs|ois)\b'
deposits: 'deposit|\b(depo?|cash|mm|money market)\b|ibor\b'
starts_later: '\b(fras?|fut|futures?)\b'
# A sheet with one of these words holds only part of a curve that another sheet has whole.
part_of_a_curve: 'short end'
# Rows under a history that sum it up.
summaries: 'total|sum|average|avg|mean|median|min(imum)?|max(imum)?|high|low|st(d|andard)\.? ?dev\w*|平均值?|最[大小高低]值?'
