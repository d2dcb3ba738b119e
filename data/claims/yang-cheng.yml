source:
  name: Yang and Cheng
  subject: The M-vector bank
  citation: >-
    杨婉茜, 成力为 (Yang Wanqian and Cheng Liwei). 商业银行控制利率风险的资产负债组合优化模型：基于
    M-vector 方法 [An asset-liability model that controls a bank's interest-rate risk by the M-vector].
    2017, no. 6, pp. 53–62. ISSN 1009-1246.
  holds: >-
    Every M-vector matches, once we read the monthly interest rates as thousandths (‰), where our
    scanned copy shows per cent. The assets that the paper chooses by each of its two measures
    match too, apart from rounding and a few misprinted figures.
  fails: >-
    The closing example, which tests the two choices against a move in rates, has three faults.
    Its new yield curve is not the cut in rates that the text describes. One of the two numbers
    that summarize the move does not follow from the curves. And on those curves the bank that
    uses M-absolute gains, where the paper reports a loss.
  survives: >-
    The authors conclude that the M-vector protects a bank's equity from parallel and non-parallel
    moves clearly better than M-absolute does. That conclusion stands. Under the cut in rates that
    they describe in words, the M-absolute bank does lose, as they say, and the M-vector bank is
    almost untouched.

sections:
  The idea:
    - table: ""
      location: Equations (6) to (9), and the text around them
      rows:
        initial-value: [Value today, V0 = sum(c*d)]
        horizon-value: [Value at the horizon, V_H = V0*exp(sum(f*dt))]
        equation-6: [Relative change in the value at the horizon, dV_H/V_H = -sum(M*X/m_factorial)]
        equation-7.x1: [First entry of the shift vector, X1 = df]
        equation-7.x2: [Second entry of the shift vector, X2 = df_slope - df^2]
        equation-7.xq: ["Leading term of entry Q, tried on a parallel move", X_Q = (-1)^(Q+1)*df^Q]
        equation-7.m: [Entry m of the M-vector, M = sum(c*d*(t-H)^m) / sum(c*d)]
        first-entry: [The first entry is duration less the horizon, M1 = D - H]
        equation-8: [Change in equity, dV = -sum(M_gap*X/m_factorial)]
        equation-9: ["The M-vector gap, which (10) and (14) set to zero", M_gap = sum(A*M_A) - sum(L*M_L)]
    - table: quoted
      location: Section 2.1
      unit: "%"
      rows:
        m-vector: ["Share of duration's remaining risk that the M-vector removes, at least", 95]
        m-absolute: ["Share that M-absolute and M-square remove, at least, as we read the sentence", 50]
      differences:
        m-vector:
          verdict: unverifiable
          explanation: >-
            The paper quotes this figure from other work, without the data. Our chapter on history
            tests it on another sample.
        m-absolute:
          verdict: unverifiable
          cause: quoted.m-vector
          explanation: >-
            This figure too is quoted without its data. As printed, the sentence credits the
            M-vector with both 50% and 95%. We read the first as belonging to the two older
            methods with which it is compared.

  The curve:
    - table: ""
      location: Equations (1) to (5)
      rows:
        equation-1: [Discount factor from forward rates, d = exp(-sum(f*dt))]
        equation-2:
          - Svensson's forward rate
          - f = beta0 + beta1*exp(-lambda1*t) + beta2*lambda1*t*exp(-lambda1*t) + beta3*lambda2*t*exp(-lambda2*t)
        equation-4:
          - The first day's forward rate
          - f = 0.0500 - 0.0341*exp(-0.2156*t) + 0.0034*0.2156*t*exp(-0.2156*t) + 0.0970*0.0500*t*exp(-0.0500*t)
        equation-5.form:
          - The first day's discount factor, with a and b for its two derived coefficients
          - d = exp(-0.0500*t + a*(1 - exp(-0.2156*t)) + 0.0034*t*exp(-0.2156*t) - b*(1 - exp(-0.0500*t)) + 0.0970*t*exp(-0.0500*t))
        equation-5.a: [Coefficient a of the discount factor, 0.1424]
        equation-5.b: [Coefficient b of the discount factor, 1.9400]
    - table: fit
      location: Equations (3) and (20)
      verdict: unverifiable
      explanation: >-
        Both curves were fitted to trades that the paper does not list. We take the twelve
        parameters as given, and test the method of fitting on prices made from them.
      columns: {first-day: First day's curve, second-day: Second day's curve}
      rows:
        beta0: [beta0, 0.0500, 0.0448]
        beta1: [beta1, -0.0341, -0.0304]
        beta2: [beta2, 0.0034, 0.0573]
        beta3: [beta3, 0.0970, 0.0992]
        lambda1: [lambda1, 0.2156, 0.1003]
        lambda2: [lambda2, 0.0500, 0.0471]
      differences:
        beta0.second-day: &same-trades {cause: fit.beta0.first-day}
        beta1.first-day: *same-trades
        beta1.second-day: *same-trades
        beta2.first-day: *same-trades
        beta2.second-day: *same-trades
        beta3.first-day: *same-trades
        beta3.second-day: *same-trades
        lambda1.first-day: *same-trades
        lambda1.second-day: *same-trades
        lambda2.first-day: *same-trades
        lambda2.second-day: *same-trades

  Liabilities and assets:
    - table: table-1
      location: Table 1
      columns: &entries {m1: [First M-vector entry, years], m2: [Second M-vector entry, years²]}
      rows:
        l1: [demand deposits, -2.8, 7.84]
        l2: [3-month deposits, -2.75, 7.5625]
        l3: [6-month deposits, -2.5, 6.25]
        l4: [1-year deposits, -2, 4]
        l5: [3-year deposits, 0, 0]
        l6: [5-year deposits, 2, 4]
        l7: [3-year bonds, -0.1401, 0.2585]
        l8: [5-year bonds, 1.5281, 3.6284]
        l9: [7-year bonds, 3.0014, 12.6121]
    - table: totals
      location: Table 1
      unit: &money 1,000 yuan
      rows:
        liabilities: [Total liabilities, 92000]
        funds: [Liabilities and equity, 100000]
    - table: table-2
      location: Table 2, and again in equations (16) and (17)
      columns: *entries
      rows:
        a4: [head-office deposits, -2.5037, 6.2697]
        a5: [1-month loans, -2.9167, 8.5069]
        a6: [6-month loans, -2.5062, 6.2830]
        a7: [1-year loans, -2.0301, 4.1398]
        a8: [3-year loans, -0.2699, 0.5361]
        a9: [5-year loans, 1.2599, 3.5227]
    - table: text
      location: Sections 3.1 and 3.2, text
      columns: *entries
      rows:
        l7: [3-year bonds (the text numbers them 5 for 7), -0.140, 0.2585]
        a4: [head-office deposits, -2.5037, 6.2697]
    - id: rate-unit
      location: Tables 1 and 2, equation (15)
      description: The unit of the monthly rates
      printed: Per cent (%)
      verdict: misprint
      severity: detail
      maybe_our_copy: true
      explanation: >-
        The printed M-vectors and income come out only if the monthly rates are per mille (‰). The
        two signs look alike, so the slip is very likely our copy's.
    - id: half-year-rate
      location: Section 3.1
      description: Half-year rate of the 3-year bonds
      printed: 13.92
      unit: "%"
      verdict: misprint
      severity: detail
      explanation: >-
        Six months of interest at the rate in Table 1 come to {per_mille:.3f}‰, so the printed
        value is off even if it is read per mille. The bonds' printed M-vector was computed with
        the right rate.

  The two programmes:
    - id: equation-15
      location: Equations (11) and (15)
      description: Monthly income, with u for the unit of the rates
      printed: I = u*(1.575*A2 + 1.575*A3 + 3.0*A4 + 5.1*A5 + 5.1*A6 + 5.775*A7 + 5.85*A8 + 6.075*A9)
    - table: ""
      location: Equations (16) and (17)
      rows:
        equation-16: [The liabilities' first M-vector entries times their amounts, -78510]
        equation-17: [The liabilities' second M-vector entries times their amounts, 334180]
      differences:
        equation-16:
          verdict: rounding
          explanation: >-
            The paper rounds the right-hand sides of both constraints to tens, here from
            {ours:,.2f}. That shifts a few thousand yuan between the M-vector bank's loans and its
            reserves.
        equation-17: {verdict: rounding, cause: equation-16, explanation: This right-hand side is rounded to tens as well.}
    - table: table-3
      location: Table 3
      unit: *money
      rows:
        assets: [Total assets, 100000]
        least-cash: [Least cash, 516]
        most-cash: [Most cash, 1290]
        reserve-ratio: [Least required reserves, 14190]
        liquidity: [Least liquid assets, 2000]
        long-loans: [Most 3-year and 5-year loans, 43200]
        five-year-funding: [Most 5-year loans, 1700]
      differences:
        five-year-funding:
          verdict: misprint
          severity: detail
          maybe_our_copy: true
          explanation: >-
            The three liabilities that the constraint names add up to {ours}, and Table 4 lends
            exactly that much. A zero has been lost, perhaps only in our copy.
    - id: equation-18
      location: Equation (18)
      description: M-absolute
      printed: M = sum(c*d*abs(t-H)) * sum(c*d)
      verdict: misprint
      severity: detail
      maybe_our_copy: true
      explanation: >-
        The first sum should be divided by the second, as the text beside the formula says. The
        division sign was very likely lost in our copy, and not in the paper.

  The allocations:
    - table: table-4
      location: Table 4
      unit: *money
      columns: {m-vector: M-vector bank, m-absolute: M-absolute bank}
      rows:
        a1: [cash, 516.00, 516.00]
        a2: [required reserves, 18221.95, 14190.00]
        a3: [excess reserves, 2820.25, 0.00]
        a4: [head-office deposits, 0.00, 0.00]
        a5: [1-month loans, 27702.12, 1418.00]
        a6: [6-month loans, 0.00, 0.00]
        a7: [1-year loans, 5939.66, 58498.22]
        a8: [3-year loans, 26200.00, 11855.89]
        a9: [5-year loans, 17000.00, 11855.89]
        a10: [fixed assets, 1000, 1000]
        a11: [other assets, 600, 600]
        income: [monthly income, 456.27, 509.13]
        gap-1: [first M-vector gap, 0, -32835.59]
        gap-2: [second M-vector gap, 0, -31261.04]
      differences:
        a2.m-vector: &tie
          verdict: unverifiable
          explanation: >-
            The two kinds of reserve earn the same rate and have the same M-vector, so the model
            fixes only their sum. Any amount from {low} to {high} is optimal, and the model can
            neither confirm nor refute the printed value. We judge the sum as a claim of its own.
        a3.m-vector: {<<: *tie, cause: table-4.a2.m-vector}
        a5.m-vector: &from-tens
          verdict: rounding
          cause: equation-16
          explanation: >-
            Solving the programme with the paper's rounded right-hand sides gives {replay}, if the
            result is cut off after two decimals. Cutting off is a hypothesis, which we tried
            after ordinary rounding missed by 0.01.
        a7.m-vector: *from-tens
        income.m-vector:
          verdict: misprint
          severity: result
          maybe_our_copy: true
          explanation: >-
            At the printed rates, the printed allocation earns {earned:.2f} a month. Two digits
            have changed places. The figure appears only once, so the slip may be our copy's.
        a5.m-absolute:
          verdict: misprint
          severity: result
          maybe_our_copy: true
          explanation: >-
            With {printed} the column falls {difference:.0f} short of the bank's total assets. The
            printed income and both printed gaps need {ours}. The figure appears only once, so the
            slip may be our copy's.
        a7.m-absolute:
          verdict: rounding
          explanation: >-
            The paper does not print its M-absolute coefficients. If they are rounded to four
            decimals, as in its other tables, the programme gives {replay}. Two more loans and
            both gaps then come out as printed too. We tried no other reading.
        a8.m-absolute: &four-decimals
          verdict: rounding
          cause: table-4.a7.m-absolute
          explanation: >-
            With the M-absolute coefficients rounded to four decimals, the programme gives
            {replay}.
        a9.m-absolute: *four-decimals
        gap-1.m-vector: &near-zero
          unit: "1,000 yuan × years"
          verdict: rounding
          cause: equation-16
          explanation: >-
            The printed allocation meets the paper's constraint, whose right-hand side is rounded
            to tens. Against the liabilities themselves it leaves a gap of {ours:.2f}, which is
            negligible.
        gap-2.m-vector: {<<: *near-zero, unit: "1,000 yuan × years²"}
        gap-1.m-absolute: {<<: *four-decimals, unit: "1,000 yuan × years"}
        gap-2.m-absolute: {<<: *four-decimals, unit: "1,000 yuan × years²"}
    - id: text.a5
      location: Section 3.3, text
      description: 1-month loans of the M-vector bank, as the text repeats them
      printed: 27702.12
      unit: *money
      <<: *from-tens
    - id: tied-pair
      location: Table 4
      description: The M-vector bank's required and excess reserves together (our sum of two printed cells)
      printed: 21042.20
      unit: *money
      verdict: rounding
      cause: equation-16
      explanation: >-
        With the right-hand sides rounded as the paper has them, the two reserves come to
        {replay}. Without that rounding they come to {ours}.
    - id: cross-reference
      location: Section 3.3, text
      description: The table that the comparison of the two banks refers to
      printed: The allocations and the gaps are in Table 3
      verdict: misprint
      severity: detail
      explanation: The text refers to Table 3 three times where it means Table 4.

  A move of the curve:
    - id: scenario
      location: Section 3.3, point (3), and equation (20)
      description: The move of the curve in the closing example
      printed: Equation (20) is the curve after a general cut in rates, of 40% in the one-year deposit rate
      verdict: error
      severity: result
      explanation: >-
        A cut of 40% takes {cut:.0f} bp off the one-year deposit rate. The curve in equation (20)
        lowers the one-year zero rate by only {fall:.0f} bp, or {share:.0%}, and it raises the
        five-year rate by {rise:.0f} bp. Government bond yields need not follow a cut in bank
        rates, but the paper presents the result as the effect of a fall in rates.
      write_up:
        title: The second yield curve is not the cut in rates that the text describes
        place: Section 3.3, point (3), equation (20), and the last row of Table 4
        printed_tex: >-
          X_1 = \Delta f(H) = +0.1414\%
        right_tex: >-
          X_1 = \Delta f(H) < 0
        consequence: >-
          The example tests a small twist of the curve, on which the M-absolute bank gains
          {absolute_gain:.2f} thousand yuan when every item is repriced in full. If instead every
          rate falls by {cut:.0f} bp, that bank loses {absolute_loss:.0f} thousand and the
          M-vector bank {vector_loss:.2f} thousand. So the authors' conclusion holds for the
          scenario that they describe.
        symbols: >-
          Δf(H) is the change in the forward rate at the horizon of three years. It would be
          negative if all rates fell.
    - id: equation-20
      location: Equation (20)
      description: The second day's forward rate
      printed: f = 0.0448 - 0.0304*exp(-0.1003*t) + 0.0573*0.1003*t*exp(-0.1003*t) + 0.0992*0.0500*t*exp(-0.0471*t)
      verdict: misprint
      severity: detail
      explanation: >-
        The last term shows two different values for one decay rate, where equation (2) has a
        single value. The 0.0500 is the first day's rate. Of the four ways to fill the two places,
        only 0.0471 in both gives the printed X1.
    - id: x1
      location: Below equation (20)
      description: First entry of the shift vector
      printed: 0.1414
      unit: "%"
      verdict: unverifiable
      explanation: >-
        We get {ours}% too. But we used this number to choose among four readings of the
        misprinted equation (20), so the agreement is not an independent check.
    - id: x2
      location: Below equation (20)
      description: Second entry of the shift vector
      printed: 0.1830
      unit: "%"
      verdict: error
      severity: result
      explanation: >-
        On any reading of equation (20), and however the two curves were rounded, the entry lies
        between {low}% and {high}%. The printed value is not a mere misprint, because the change
        in equity is computed from it. It follows, as {replay}%, if a factor t is lost when the
        curve's humps are differentiated. That cause is a hypothesis, one of {tried} readings that
        we tried. A match by chance is unlikely: among {arbitrary:,.0f} arbitrary slips, the number
        that give the printed digits is {matches:.0f}.
      write_up:
        title: The second entry of the shift vector does not follow from the two curves
        place: Section 3.3, the line below equation (20)
        printed_tex: >-
          \frac{d}{dt}\,\lambda t\,e^{-\lambda t} = (\lambda - \lambda^2)\,e^{-\lambda t}
        right_tex: >-
          \frac{d}{dt}\,\lambda t\,e^{-\lambda t} = (\lambda - \lambda^2 t)\,e^{-\lambda t}
        consequence: >-
          The change in the M-absolute bank's equity comes out too large. Its size is
          {ours[change.m-absolute]} thousand yuan on the paper's curves. The comparison of the two
          banks is not affected.
        code: analysis.studies.yang_cheng.shift.second_shift_readings
        reconstructed: true
        symbols: >-
          Each hump of the forward curve has the shape λt·exp(−λt), where t is the maturity and λ
          the rate at which the hump fades. The second entry, X2, needs the curve's slope.
    - table: change
      location: Table 4 and the text below it
      unit: *money
      rows:
        m-vector: ["Change in equity by equation (8), M-vector bank", 0]
        m-absolute: ["Change in equity by equation (8), M-absolute bank", -75.05]
      differences:
        m-absolute:
          verdict: error
          severity: result
          explanation: >-
            Both gaps are negative and both entries of the shift vector are positive, so equation
            (8) gives a gain. Leaving out its leading minus sign, and using the paper's own X2,
            gives {replay}, which is the printed value. The size differs from ours because that X2
            does.
          write_up:
            title: >-
              On the printed curves the M-absolute bank gains, where the paper reports a loss
            place: Table 4, last row, and the last paragraph of section 3.3
            printed_tex: >-
              \Delta V = M^1_{GAP}X_1 + \tfrac12 M^2_{GAP}X_2
            right_tex: >-
              \Delta V = -\left(M^1_{GAP}X_1 + \tfrac12 M^2_{GAP}X_2\right)
            consequence: >-
              The paper states equation (8) correctly, and loses the sign only in applying it. Its
              comparison stands: the M-absolute bank's equity moves far more than the M-vector
              bank's, and it does fall under the cut in rates that the text describes.
            reconstructed: true
            leads: true
            symbols: >-
              ΔV is the change in equity. The two M terms are the bank's gaps in the entries of
              the M-vector, and the two X terms describe the move of the curve.
    - id: m-absolute-small-shifts
      location: Section 2.3, last paragraph
      description: The reach of M-absolute
      printed: It copes only with small moves of the curve, and large ones need the M-vector
      explanation: >-
        This is, if anything, generous to M-absolute. That bank loses {large:.0f} thousand yuan
        after the cut that the paper describes and {small:.1f} thousand after a hundredth of it, so
        its loss is small only because the move is.
    - table: conclusion
      location: Sections 3.3 and 4
      rows:
        loss: [The M-absolute bank after the cut in rates, It suffers a loss]
        complete: [The M-vector bank after the paper's move, Its equity is completely immune]
        better: [The two banks after the move, The M-vector bank's equity changes less]
        twists: [Parallel and other moves, The M-vector bank is the better protected]
        diversified: [The two allocations compared, The M-vector bank's is more diversified]
        short-loans: [The M-absolute bank's short loans, They are tiny beside the M-vector bank's]
        profitable: [The M-vector bank's income, The bank makes a profit]
      differences:
        loss:
          explanation: >-
            We judge this on the cut that the text describes, read as a fall of {cut:.0f} bp in
            every rate. The bank then loses {absolute_loss:.0f} thousand yuan. On the curve of
            equation (20), which is not such a cut, it gains {absolute_gain:.2f} thousand.
        complete:
          explanation: >-
            The paper also writes ≈ and "basically unaffected", so we read "completely" as "very
            nearly". We ask that less than a tenth of the M-absolute bank's change remain in the
            paper's own example. {left:.1%} does, which is {of_equity:.2%} of equity. We read
            Chen's "exactly" in the same way. Matching two entries of the M-vector does not remove
            every risk: the worst of the other moves that we tried changes equity by {worst:.1%}.
