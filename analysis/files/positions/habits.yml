# How files write things. Every pattern is a regular expression, tried on text in lower case.

# A heading that roles.yml does not list gets the role of the first pattern that it matches.
heading patterns:
  call: '\b(call|put)(t?able|s)?\b|\bytc\b|\boptions?\b(?! adj)|strike|convertible|prepay|^(buy ?back|offer) ?date|оферт|赎回|回售|含权|行权|提前'
  index ratio: 'index ratio|inflation (comp|factor|ratio|index)|\b(base|ref(erence)?) [cr]pi\b|^tips$|index linked'
  sinking: 'amorti[sz](?!ed cost)|sinking|sinkable|摊还|分期'
  cap: '(?<!market )(?<!mkt )\b(cap|floor)\b|利率[上下]限'
  stepped: '^step ?(up|down)\b'
  currency: 'currency|\bccy\b|币种|货币'
  day count: 'day ?count'
  next reset: '\bnext (reset|repric)'
  clean price: '^(?!.*(cost|purchase|book|prev|change|chg)).*clean (price|px)|(估值|估价|收盘)净价'
  full price: '^(?!.*(cost|purchase|book|prev|change|chg)).*(dirty|full) (price|px)|(估值|估价|收盘)全价'
  yield: '(估值|估价|到期)收益率|^(?!real).*\b(ytm|yield to maturity)$'
  price: '^(kurs vom|price (on|as of|at)) \d'
  accrued: '^accrued (interest|int)\b|应计利息'
  modified duration: '\bmod(ified)? dur|修正久期'
  coupon: '票面利率|^coupon (rate|pct|percent)\b'
  maturity: '\bmaturity date\b|到期日'
  frequency: '^(coupon|interest|payment) .*frequency|付息(频率|次数)'
  face: '^(par|face|nominal) (value|amount)\b'
  market value: '^market value\b'

# A pattern below has this where it says <no issuer>. It passes over a word such as swap or MBS if
# what follows shows it to be a part of an issuer's name, as in Futures Housing plc.
issuer: '(?! (with|vs|on|to|for|pay|payer|rec\w*|fix\w*|float\w*|hedg\w*|legs?|contracts?|pool|pass\w*|tranche|class|series)\b)( [a-z&]+){0,2},? (inc|corp|corporation|co|company|ltd|limited|plc|llc|lp|ag|sa|nv|gmbh|holdings?|group|bank|partners|financial|finance|capital|industries|international|housing|insurance|energy|media|logistics|technologies|systems|services|exchange|markets|brokers?|academy|school|university|college|foundation|realty|properties|authority|association|society|health\w*|stores|shop|foods|power|enterprises|bancorp)\b|[^\W\d]{0,6}(公司|有限|股份|集团|交易所)|(?<=期货)(.{0,8}(债|票据|中票|短融)|[cg]?\d\d($|\n))|(?<=futures) (\d[\d.]*% )?(bonds?|notes?|trust|securities)\b'

# What is never valued. `cells` is tried on every column of words, and `names` on the names and kinds
# in any table of terms. With no `names`, `cells` is tried on the names in a dated list. Any entry in a column of the role
# `role` marks its row, as does a No in one of the role `opposite`. Turning the role off turns the
# kind off, and {off} in a reason is the option that does so.
unsupported:
  - role: index ratio
    cells: &linked '(index|inflation|[cr]pi)[ -]?(linked|indexed|protected)|\binfl(ation)?\.? (ix|idx|prot)|\bi/l\b|\b(tips|tii|ukti|ukgi|dgbi|sgbi|jgbi|spgb ?[e€]i|oatei|btpei|dbri|obli|oat ?€?i|btp ?€?i|btp italia|linker|ilb|ipca?|inflation)\b|\bcpi\b<no issuer>|\btreas\w* (\w+ )?tip\b|real return bond|(treasury|capital) indexed|inflationsind|\b(ntn-b|igp-?m|tesouro (renda|educa)|udibonos?|ofz-in|офз-ин)\b|通胀挂钩|物価連動|물가'
    names: *linked
    reason: is index-linked. Its payments follow inflation, which ratebook does not model.
  - role: call
    opposite: call protected
    cells: '\b(?<!non-)(?<!not )(?<!non )(callable|putt?able|convertible|(call|put|conv)/(call|put|sink|ext))\b|(?<!不)(可赎回|可回售|可转|含权)'
    reason: >-
      has a call, a put or another option, so its payments are not fixed. Value a callable bond with
      'ratebook oas --call WHEN=PRICE', or pass {off} to value it to maturity without the option.
  - role: sinking
    cells: '\bsink(ing|able|(?<=/sink))\b'
    reason: >-
      repays its face on a schedule that the file does not give. Write level or equal principal in a
      'repayment' column, or list the payments as cash flows.
  - role: cap
    reason: has a cap or a floor on its coupon. To value it without them, pass {off}.
  - role: mortgage pool
    # Fannie Mae and Freddie Mac also issue plain bonds. Their pools end on the first of a month.
    cells: &pool '(?<![a-z])(mbs(?![a-z])<no issuer>|agency mbs|([cru]mbs|cmo|clo|cdo|remic|gnma2?|ginnie mae)(?![a-z]))|\b(mortgage|loan) (pools?|securit(y|ies))\b|\bpool (no\.? |#)?[a-z]{0,2}\d{4}|\bpools? of (\w+ )?(mortgages|loans)|collaterali[sz]ed (mortgage|loan|debt)|pass[ -]?thr(ough|u)|(mortgage|asset)[ -]backed|(^|\n)(abs|securiti[sz]ed)($|\n)|\b(mortgage|receivables?|leas(e|ing)|securiti[sz]ation|funding|auto|card)( (loan|owner|master|issuance))* trust\b|government national mortgage|\b(fnma|fhlmc|fannie mae|freddie mac|federal (national|home loan) mortgage)\b.*(\b(pool|tba|\d\d ?yr)\b| \d\d/0[01]/\d{4})|(资产|資產|抵押|贷款|按揭)(支持|担保证券|证券化|證券化)|(贷款|房贷|资产)池|抵押贷款证券|[一-鿿]abn(?![a-z])'
    names: [*pool, '(?<![a-z])abs(?![a-z])<no issuer>']
    reason: >-
      is backed by a pool of loans that can be repaid early, so its payments are not known. To value
      it as if none were, pass {off}. With a yearly rate in a 'prepayment' column, 'ratebook bank'
      can value it.
  - role: perpetual
    cells: '\b(perp(etual)?|undated)\b(?! (\w+ )?(inc|ltd|limited|plc|llc)\b)|永续'
    reason: is perpetual. To value it, give it a distant maturity and remove that word.
  - role: stepped
    cells: '\bstep(ped)?[ -]?(up|down|cpn|coupon)\b|累进利率'
    reason: has a coupon that changes in steps. List its payments as cash flows.
  - role: derivative
    cells: '(^|\n)(futures?|forwards?|fx|swaps?|(other )?derivatives?|common stock|equities|etf)($|\n)'
    names:
      - '(?<![a-z])(swaps?|swaptions?|futures|irs|ois|cds|cdx|itraxx|ccs|ccirs|ndf|(interest)?rateswap|derivatives?)(?![a-z])<no issuer>'
      - '\b(rate|currency|fx|basis|default|return|index|fixed|floating|payer|receiver|\d+ ?-?(y|yr|year))[ -]swap'
      - '\b(pay|rec(eive)?)[ -]?fix(ed)?\b|(^|\n)(\d+ ?x ?\d+ )?fras?( ?\d|$|\n)|\d ?x ?\d+ fra\b'
      - '\b(bond|note|treasury|gilt|bund|bobl|schatz|rate|sofr|sonia|euribor|eurodollar|fx|currency|\d+ ?-?(y|yr|year)) (future|fut|forward|option)s?\b'
      - '\b(future|forward|option)s? (contract|rate agreement|on)\b|\b(call|put) options?($|\n| on)|interest[ -]rate (cap|floor|collar)|\bfut(ure)?($|\n| (mar|jun|sep|dec))|\b(xccy|trs)\b<no issuer>'
      - '\b(usd|eur|gbp|jpy|chf|cny|cnh|cad|aud|hkd)(/?[a-z]{3})? (forward|fwd|option)s?\b<no issuer>|(^|\n)\d+ ?-?(m|y|yr|year) (cap|floor|collar)($|\n)'
      - '(^|\n)((future|forward|option)s?|fx|common stock|equities|etf)($|\n)'
      - '(互[换換]|掉期|期[货貨](?![币幣款])|(?<!中)[远遠]期|期[权權](?![益利])|衍生|スワップ|先物)<no issuer>|[债債率]期[货貨]|利率(互换|交換)'
    reason: >-
      is a share or a derivative, and not a bond or a loan. If only its name is like one, pass {off}.
      If it is a plain interest-rate swap, write 'pay fixed' or 'receive fixed' in a 'direction'
      column.

# What a heading says about the keys of its column, by what the column holds. The first to fit wins.
said by headings:
  price:
    unit: {32nds: '(?<!\d)32(?!\d)', per 100: '%|100|百元|pct|per ?cent'}
    basis: {clean: 'clean|净价', full: 'dirty|full|全价'}
  frequency:
    unit: {months: 'month|月', days: 'day|天'}
  time:  # the words for a period in other languages are those that a tenor may have
    unit: {months: 月数, days: 天数, years: '年[数限]'}

# Other words that matter in a heading or a title.
in headings:
  as of: '\bas (of|at|on)\b|(settlement|valuation|price|business|data) date|report for\b|^date|position(en)? (per|zum)\b|stichtag|日期|估值日|截至|基準日|기준일'
  last trade heading: '^(last|latest) ?traded? ?date'
  frequency heading: 'coupon|cpn|pay|freq|period'
  period: 'half|semi|period|monthly|quarterly|daily|半年|每[月季]|期数'
  rate for a period: '月利率|日利率|(monthly|daily) (interest )?rate'
  count heading: 'quantity|\bqty\b|\bunits\b|holdings?$|number of|multiplier|数量|张数|持仓|份数'
  floating heading: 'float|\breset|repric|\bmargin|浮动|浮息|重定价'
  scale: 'thousand|million|billion|\b(000s?|k|m|mn|mm|bn)\b|[千万亿]'
  remark that is read: '\b(clean|32nds?|decimal|face|par|date|percentage|dd|mm|yy(yy)?|of)\b|净价|全价'
  describing heading: 'desc|name|gilts?$|名称|简称'
  time left: 'remaining|residual|left|to (maturity|run)|ttm|剩余|待偿|restlaufzeit'
  free text: 'note|comment|remark|memo|desc|name|issuer|备注|说明|名称'
  owner: 'fund|portfolio|issuer|borrower|customer|client|counterparty'

# How a cell writes a date, a coupon or a label.
in cells:
  date: '\d[-/. ]+\w{1,9}[-/., ]+\d\d|\d{4}[-/. ]\d\d?[-/. ]\d|年 ?\d+ ?月 ?\d|\d\d?[a-z]{3}\d\d|[a-z]{3}[-/. ]*\d{4}$|[a-z]{3}[-/. ]+\d\d?\w*[-/., ]+\d\d|[a-z]\d+\.\d+\.\d|^''?((19|2\d)\d{6}|[2-7]\d{4})(\.0*)?$'
  tenor: '\b(y|yrs?|years?|m|mos?|months?|d|days?)\b'
  fraction: '(\d\d?)? ?([1357])/(2|4|8|16) ?%?'
  negligible: '< ?0[.,]0+1 ?%'
  index and margin: '(?P<index>.*[^\W\d_]{3}.*?)(?:(?P<sign>[-+]) ?(?P<margin>[\d.,]+ ?(?:%|bps?)?))?'
  coupon in a name: '(?<![\d./])(\d\d?(?:[.,]\d+| ?[1357]/[248])?) ?%'
  # Dealers write the issuer, the coupon and the maturity: T 4 1/4 11/15/34, or CAN 0.25 Mar 26.
  coupon after a ticker: '^[a-z]+ (\d\d?(?:\.\d+| [1357]/[248])?) (?:\d\d?/\d\d?/|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* ?(?:\d\d?,? )?)\d\d(?:\d\d)?$'
  numbering: '^\W?(?:[一二三]|\d|[abAB]|I+)[.、)）] ?(?=\w\w)'  # tried before the case is lowered
  total: '(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt)(?: (?:of )?(?:assets|liabilities))?:?|(?:assets|liabilities) total|(?:资产|负债)?(?:[合总小] *计|总额|总和):?|总资产|总负债|(?:total )?equity|net(?: assets| worth)?|(?:所有者|股东)?权益(?:合计)?|净资产'

# Words that say what a row is. These, and those above and below that are tried on cells, never
# begin in the middle of a Latin word. That makes a search of many names several times quicker.
words:
  instalments: '\b(loans?|level|annuity|mortgages?|monthly|instal+ments?)\b|equal principal|(^|\n)12($|\n)|等额|贷款|按月'
  floating: '[a-z]*ibor\b|\b(float(ing|ers?)?(?! (?!rate|note)\w+ (inc|ltd|limited|plc|llc)\b)|frns?|flt|variable|sofr|sonia|lpr|ofz-pk|офз-пк|ccts?(-?eu)?|tesouro selic)\b|浮动|浮息|変動|変利'
  fixed: '(^|\n)(fix(ed)?( rate)?|固定(利率)?)($|\n)'
  no coupon: '\b(t-?)?bills?\b|\bstrip(s|p|ped)?\b|\bzero|\bzc\b|\bdiscount\b|\bbubill\b|(^|\n)0 +[a-z]|commercial paper|tesouro prefixado($|\n)|贴现|零息|国庫短期|分離'
  bill: '\b(t-?)?bills?\b'
  amortizing: '(?<!non-)(?<!non )\bamorti[sz]ing\b'
  loan: '\bmortgages?\b(?! (bank|corp|corporation|company)\b)|\bannuity\b|按揭|房贷'
  suggestive name: 'floating|floater|callable|amorti[sz]ing|perpetual|convertible|浮动|浮息|永续|等额本|转债'
  'no': 'no?|false|0(\.00?|%)?|fixed|bullet|否|无|固定|不含权|no(n-? ?|t )callable|0000-00-00|nat'
  'yes': 'y(es)?|true|1|是'
  no payments: '0(\.0)?|zero( coupon)?|无|贴现|零息'
  figure: '[1-9]'
  short: '(^|\n)(short|sell|空头|卖出)($|\n)'
  cash: '(^|\n)(cash|money market|cash (and|&) equivalents?|cash and/or derivatives|cash collateral.*|现金)($|\n)|\b[a-z]{3} cash($|\n)|(^|\n)(us dollars?|net other assets.*)($|\n)|\b(liquidity|csh) (fund|fnd)|money market (fund|class|portfolio)'
  leg: '\b(pay|rec|fix|float)|支付|收取|固定|浮动'
  no plain swap: '\b(swaptions?|futures?|forward|fras?|cds|ccs|currency|xccy|fx|basis|default|total return|equity|options?|caps?|floors?|collars?)\b|期[货貨权權]|远期|遠期|货币[互掉]|外汇'
  on demand: '\bcash\b|\bche(qu|ck)ing\b|\bsavings\b|\bdemand\b|\bsight\b|\bovernight\b|current account|non-?maturity|\bnmd\b|活期|现金'

directions:
  pay fixed: '^(?!.*(float.*float|fix.*fix))(pay(ing|s)?[ -]?fix(ed)?|(fixed[ -]?(rate )?)?payer|rec(eives?|eiving)?[ -]?float(ing)?)\b|^(支付|付)固定|^(收取|收)浮动'
  receive fixed: '^(?!.*(float.*float|fix.*fix))(rec(eives?|eiving)?[ -]?fix(ed)?|(fixed[ -]?(rate )?)?receiver|pay(ing|s)?[ -]?float(ing)?)\b|^(收取|收)固定|^(支付|付)浮动'

deposit classes:
  retail transactional: '^(retail\W+transaction(al)?|transactional(\W+retail)?|零售\W?交易[性型]?(账户|存款)?)$'
  retail: '^((other )?retail(\W+non\W?transactional)?|(其他)?零售(\W?非交易[性型]?)?(账户|存款)?)$'
  wholesale: '^(wholesale|(批发|对公)(存款)?)$'

repayments:
  bullet: '\bbullet\b|interest[ -]only|al vencimiento|先息后本|按期付息|到期还本(?!付息)'
  level: '(^|\n)(level|annuity)( (loan|payments?))?($|\n)|level[ -]pay|equal (instal+ments?|payments?)|等额本息'
  equal principal: '(equal|constant|level) principal|(^|\n)(linear|straight[ -]line)($|\n)|等额本金'
  at maturity: '(^|\n)(pay(ment|able)? |interest )?at maturity($|\n)|一次性?还本付息|利随本清'

# Tried on the cell with its spaces, dots and brackets taken out.
day counts:
  30E/360: '30e/?360(icma|isma)?|30/360(e|eu|european|icma|isma)|(isma|icma)-?30/360|eurobondbasis'
  30/360: '30u?[/_-]?360(us|nasd|sia|bondbasis)?|(us|nasd)+30/360|bondbasis|thirty360'
  actual/360: '(a|act|actual|实际(天数)?)(by|[/_-])?360'
  actual/365: '(a|act|actual|实际(天数)?)(by|[/_-])?365(f|fixed)?'
  actual/actual: '(a|act|actual|实际(天数)?)(by|[/_-])?(a|act|actual|实际(天数)?)[_-]?(icma|isma|bond)?'

# Names and codes that suggest a convention. A notice names it; it is never applied unasked.
convention hints:
  us-treasury: '\b(us)?912(79|81|82|83)\w{4,5}\b|\btreasury (note|bond|bill)|\bu\.?s\.? treasury'
  us-corporate: '\bus(?!912)[0-9a-z]{9}\d\b'
  uk-gilt: '\bgilt\b|\bukt\b|treasury stock'
  china: '\d\.ib\b|国债|国开|农发|进出'

# Governments that have no convention of their own here, and pay two coupons a year.
twice a year:
  Canadian: '\bca135087\w{4}\b|canada \(government|government of canada'
  Italian: '\bbtps?\b|italy \(republic'
  Japanese: '\bjgb\b|japan \(government|[期付]国債'
  Australian: '\bacgb\b|australia \(commonwealth'
  Indian: '\bin00\d{8}\b|india \(republic'
  Korean: '\bktb\b|국고'
