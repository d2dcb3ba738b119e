# Every role that a column can play, under what it holds. A role's row lists its headings, the best
# first. Case, spaces, punctuation, words in brackets and a unit at the end make no difference.

# Words. A description, an identifier and an issuer label only dated lists, because elsewhere a
# label also decides which rows belong together. Under `call protected` it is a No that marks a call.
words:
  name: [name, position, instrument, bond, bond name, security, security name, item, account,
    label, description, 名称, 债券名称, 债券简称, 简称, 项目, 科目, 债券, 品种]
  id: [id, bond id, isin, cusip, ticker, code, 债券代码, 代码]
  description: [security description, security desc, instrument name, gilt name, gilt, stock name,
    holding name, holdings, issue name, short name, sec name, name of the instrument, loan,
    loan name, 证券名称, 证券简称, 债券全称, 銘柄名, 銘柄, 종목명, bezeichnung, wertpapier, libellé, nombre,
    descrizione, наименование, название, titulo, título, tipo titulo, nemotécnico]
  identifier: [isin code, security id, sec id, identifier, symbol, security identifier,
    instrument id, contract id, asset id, loan id, position id, sedol, epic, tidm, wkn, series,
    证券代码, 銘柄コード]
  issuer: [issuer, issuer name, company, borrower, emittent, emisor, 发行人]
  side: [side, asset liability, asset or liability, al, balance sheet side, 方向, 资产负债, 资产或负债,
    资产负债类别]
  kind: [type, kind, class, category, security type, instrument type, bond type, asset class,
    asset type, product, product type, anlageklasse, 类型, 类别, 分类, 债券类型, 证券类型, 债券类别]
  band: [maturity band]
  maturity type: [maturity type, mty type, mty typ, redemption type]
  call protected: [call protected, non callable, not callable]
  compounding: [compounding]
  day count: [day count, day count convention, day count basis, day count basis type, dcc, basis,
    accrual basis, day basis, 计息基准, 计息天数, 日计数基准, 计息惯例]
  convention: [convention, market convention, 市场惯例]
  repayment: [repayment, repayment type, repayment method, amortization, amortisation,
    amortization type, amortisation type, amortización, 还款方式, 还本方式, 偿还方式, 还本付息方式]
  rate type: [rate type, coupon type, interest type, interest rate type, fixed or floating,
    fixed floating, fixed float, 利率类型, 息票类型, 计息方式, 利率方式, 票面利率类型]
  floating: [floating, floating rate, floater, is floating, is floater, frn, 是否浮动, 是否浮息]
  reference rate: [reference rate, reference index, rate index, floating index, 基准利率, 参考利率]
  direction: [direction, swap direction, pay or receive, pay receive, pay rec, 互换方向, 收付方向, 交易方向]
  deposit class: [deposit class, deposit category, 存款类别, 存款分类]

# The currency of each row
currency:
  currency: [currency, ccy, market currency, local currency, currency code, face unit, währung,
    marktwährung, devise, moneda, 币种, 货币]

# Payments a year, or the length of a period
frequency:
  frequency: [frequency, freq, coupon frequency, payment frequency, payments per year,
    coupons per year, payments a year, coupons a year, payments year, coupons year,
    periods per year, interest payment frequency, interest frequency, coupon freq, cpn freq,
    pay frequency, payment freq, coupon schedule, coupon payment schedule, coupon period,
    coupon prd, coupon periodicity, periodicity, fréquence, periodicidad, período pago intereses,
    付息频率, 频率, 付息次数, 年付息次数, 每年付息次数, 付息周期]
  floating frequency: [floating frequency, float frequency, floating freq, float freq,
    floating leg frequency, 浮动端付息频率, 浮动端频率, 浮动付息频率, 浮动频率]

# Years from now, or tenors such as 6M
time:
  time: [years, time, t, years to maturity, time to maturity, term to maturity, ttm,
    remaining term, remaining maturity, residual maturity, remaining, life, remaining life, year,
    yrs, months, month, days, months to maturity, days to maturity, period, 标准期限, 剩余期限, 待偿期, 到期期限,
    剩余年限, 时间, 年, 年数, 月数, 天数, restlaufzeit, years remaining, months remaining, days remaining,
    years left, months left, days left]
  term: [term, tenor, loan term, 期限, 年限, 贷款期限, laufzeit]
  original term: [original term, original maturity, original tenor, 发行期限, 债券期限, 原始期限]
  core years: [core years, core life, core average life, core term, 核心存款期限, 核心存款年限, 核心存款平均期限,
    核心期限, 核心年限]

# Dates
date:
  payment date: [payment date, pay date, due date, cash flow date, 支付日, 支付日期, 付款日, 付款日期]
  date: [date, dates, 日期, datum, fecha]
  quote date: [as of date, as of, valuation date, price date, pricing date, quote date,
    close of business date, business date, report date, holdings date, trade date,
    observation date, time period, reference date, data base, data referencia, 估值日期, 估值日, 交易日期,
    交易日, 数据日期]
  settlement: [settlement date, settlement, settle date, settle, 结算日, 结算日期, 交割日]
  issue date: [accrual date, dated date, interest accrual date, accrual start date, issue date,
    first issue date, original issue date, date of issue, issued, issuance date, start date,
    origination date, 起息日, 起息日期, 计息起始日, 发行日, 发行日期, 发行起始日, 放款日, emissionsdatum, fecha emisión,
    fecha de emisión]
  first coupon: [first coupon, first coupon date, first interest payment date,
    first interest date, first payment date, 首次付息日, 首个付息日, 第一次付息日]

# Either of those two, cell by cell
date or time:
  maturity: [maturity date, maturity, redemption date, final maturity, final maturity date,
    mat date, matures, date of maturity, maturity dt, end date, expiry date, expiry,
    expiration date, exp date, exp, 到期日, 到期日期, 到期时间, 兑付日, 兑付日期, 止息日, 償還期日, 償還日, 만기일, fälligkeit,
    endfälligkeit, maturité, échéance, date d'échéance, vencimiento, fecha de vencimiento,
    scadenza, data vencimento, дата погашения, погашение]
  next reset: [next reset, next reset date, reset date, reset, repricing date,
    next repricing date, repricing, next repricing, time to reset, 重定价日, 下次重定价日, 下一重定价日, 重定价期限,
    下次利率调整日]

# Sums of money, and counts
money:
  amount: [amount, cash flow, cash flows, cf, cfs, flow, payment, payments, amt, cash flow amount,
    payment amount, balance, value, 金额, 现金流, 现金流量, 现金流金额, 支付金额, 余额]
  benefits: [benefits, benefit payments, pensions, liability cash flow, 养老金, 给付]
  asset: [asset, assets, a, inflow, inflows, cash inflow, 资产, 资产类, 资产方, 资产端, 流入, 现金流入]
  liability: [liability, liabilities, liab, l, outflow, outflows, cash outflow, 负债, 负债类, 负债方, 负债端,
    流出, 现金流出]
  face: [持仓面值, 持仓面额, current face, current face value, outstanding balance, current balance,
    outstanding principal, face, face value, face amount, principal, principal amount, par,
    par value, par amount, nominal, nominal value, nominal amount, position notional, shares par,
    par shares, shares par value, shares or principal amount, notional, notional amount,
    loan amount, original face, 剩余本金, 贷款余额, 面值, 面额, 本金, 票面金额, 票面价值, 券面总额, 贷款金额, nennwert,
    nominale, номинал]
  quantity: [quantity, qty, units, number of bonds, number held, units held, quantity held,
    shares, number of shares, shares held, holding, lots, count, 数量, 张数, 持仓, 持仓数量, 持有数量, 持仓量, 份数,
    количество]
  payment: [monthly payment, instalment, installment, monthly instalment, monthly installment,
    level payment, periodic payment, quarterly payment, annual payment, emi, 月供, 每月还款额, 每期还款额,
    月还款额]

# What a holding is worth
value:
  market value: [market value, mv, mkt value, market val, dirty market value, full value,
    fair value, 市值, 全价市值, 公允价值, marktwert, valeur de marché, valore di mercato, valor de mercado]
  clean value: [clean value, clean market value, 净价市值]

# Prices
price:
  clean price: [clean price, clean, net price, flat price, quoted price, clean price per, 净价,
    估值净价, 估价净价, 收盘净价, 百元净价, 成交净价]
  full price: [full price, dirty price, dirty, gross price, invoice price, kurs plus stückzinsen,
    pu, 全价, 百元全价, 估值全价, 估价全价, 收盘全价]
  price: [price, market price, unit price, price per 100, mid price, mid, px mid, close price,
    closing price, close, last price, last, px last, current price, prev price, end of day,
    eod price, bond price, last traded price, last trade price, ltp, price per 100 face, quote,
    价格, 市价, 市场价格, 收盘价, 最新价, 単価, 平均値単価, kurs, cours, prix, prix marché, precio, prezzo, цена]
  row price: [row price, price per bond, total price]
  cost: [cost]
  ask: [ask, asked, ask price, asked price, offer, offer price, px ask, price ask, 卖价, 卖出净价]
  bid: [bid, bid price, px bid, price bid, 买价, 买入净价]

# Yearly rates of interest
rate:
  coupon: [coupon rate, coupon, cpn, annual coupon rate, annual coupon, cpn rate, current coupon,
    current coupon rate, coupon interest rate, nominal rate, fixed rate, coupon yield,
    coupon percent, 票面利率, 票息, 票息率, 息票率, 息票利率, 票面年利率, 当期票面利率, 表面利率, 표면금리, kupon, cupón, cedola,
    taux du coupon, tasa cupón, tasa de cupón, ставка купона]
  rate: [rate, interest rate, rates, annual rate, annual interest rate, int rate, zero rate, zero,
    spot rate, spot, par rate, zero coupon rate, continuous rate, continuous zero rate,
    continuous zero, 利率, 年利率, 贷款利率, 执行利率, 即期利率, zinssatz]
  current fixing: [current fixing, fixing, last fixing, current fixing rate, 当期定盘利率, 定盘利率,
    当期浮动利率, 当前定盘利率]
  discount rate: [discount rate, bank discount rate, discount yield, 贴现率]
  yield: [yield to maturity, ytm, ask yield to maturity, yield, mid yield, asked yield, ask yield,
    offer yield, bid yield, quoted yield, last trade yield, last traded yield, gross ytm,
    gross redemption yield, redemption yield, yld, market yield, par yield, zero yield,
    zero coupon yield, spot yield, 到期收益率, 估值收益率, 估价收益率, 收益率, 即期收益率, rendite, rendement,
    доходность]

# Additions to a rate, which are seldom above a few per cent
spread:
  margin: [margin, quoted margin, reset margin, floating margin, floating spread, coupon spread,
    加点, 固定利差, 基本利差, 浮动利差]
  spread: [spread, 利差]
  discount spread: [discount spread, discounting spread, 贴现利差, 折现利差]

# Parts of a whole. They are decimals, unless the cell, the heading or a layout says per cent.
share:
  prepayment: [prepayment, prepayment rate, cpr, prepayment cpr, prepayments, prepay, prepay rate,
    提前还款率, 提前偿还率, 提前偿付率, 早偿率, 年提前还款率, 提前还款比例, 提前还款]
  core share: [core share, core deposit share, core ratio, core, 核心存款比例, 核心存款占比, 核心存款比率, 核心比例,
    核心占比]
  stable share: [stable share, stable deposit share, stable ratio, 稳定存款比例, 稳定存款占比, 稳定比例, 稳定占比]
  beta: [beta, deposit beta, 利率传导系数, 传导系数, 存款贝塔, 贝塔, 贝塔系数]
  early redemption: [early redemption, early redemption rate, early withdrawal,
    early withdrawal rate, tdrr, 提前支取率, 提前支取比例, 提前支取]

# Numbers below a thousand
number:
  redemption: [redemption, redemption value, redemption price, redemption amount, 兑付价格, 到期兑付价,
    到期赎回价]
  accrued: [accrued, accrued interest, accrued int, accrued coupon, 应计利息, 应收利息, stückzinsen, нкд]
  modified duration: [modified duration, mod duration, mod dur, mduration, 修正久期, 估值修正久期, 估价修正久期]
  duration: [macaulay duration, mac duration, duration, effective duration, gross duration, 久期,
    麦考利久期, 麦氏久期]
