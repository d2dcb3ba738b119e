source:
  name: Chen
  subject: The error of duration
  citation: >-
    陈祖功 (Chen Zugong). 久期模型对商业银行利率风险的实证分析 [An empirical analysis of banks'
    interest-rate risk with the duration model]. 现代经济 (Modern Economy), posted 12 September 2007.
  holds: >-
    The bond's price and its duration are right. Every other result of the worked example is
    either right or differs only because the paper rounds an earlier step.
  fails: >-
    A few formulas are misprinted, although the numbers were computed with the right ones. The
    text gives the bond's size as a hundred million dollars, but its figures are for ten million.
    None of this changes a result.
  survives: >-
    Chen concludes that duration measures interest-rate risk well, that it overstates a fall in
    price and understates a rise when yields move far, and that convexity can be used to work out
    this error. All three conclusions stand.

sections:
  The table:
    - table: table
      location: Section 3, table
      columns:
        flow: Cash flow
        value: Present value
        weighted: Present value times year
      rows:
        year-1: [year 1, 80, 74.07, 74.07]
        year-2: [year 2, 80, 68.59, 137.18]
        year-3: [year 3, 80, 63.51, 190.53]
        year-4: [year 4, 80, 58.80, 235.20]
        year-5: [year 5, 80, 54.45, 272.25]
        year-6: [year 6, 1080, 680.58, 4083.48]
        total: [total, ~, 1000.00, 4992.71]
      unit: $10,000
      differences:
        year-2.weighted: &cents
          verdict: rounding
          explanation: >-
            The paper rounds each present value to two decimals before it multiplies by the year.
            Doing the same gives {replay}.
        year-3.weighted: &same-cents {<<: *cents, cause: table.year-2.weighted}
        year-4.weighted: *same-cents
        year-5.weighted: *same-cents
        year-6.weighted: *same-cents
    - {id: duration, location: Section 3, description: Macaulay duration, printed: 4.99, unit: years}
    - {id: price, location: Section 4, description: Price at the first yield, printed: 1000, unit: "$10,000"}
    - id: size
      location: Sections 3 and 4
      description: Size of the bond, which the text gives as one hundred million dollars
      printed: 100
      unit: $ million
      verdict: misprint
      severity: detail
      explanation: >-
        The text gives the bond's size as {printed} million dollars. Its payments are counted in
        ten thousands of dollars, so its price of 1,000 is {ours} million. No result depends on
        the size.

  Both shocks:
    - table: up
      location: Sections 3 and 4, yield up
      unit: $10,000
      rows:
        change: [Change in price predicted by duration after the rise in yield, -9.2463, "%"]
        predicted: [Price predicted by duration after the rise in yield, 907.537]
        exact: [Exact price after the rise, 912.895]
        error: [Error of the price predicted by duration after the rise, 5.358]
      differences:
        change:
          verdict: rounding
          explanation: >-
            The paper shows a duration of {printed[duration]} years, but it computes with
            {duration:.3f}. With that rounded duration the change is {replay}%.
        predicted: &from-duration
          verdict: rounding
          cause: up.change
          explanation: >-
            This figure follows from the duration rounded to three decimals, which gives {replay}.
        error: *from-duration
    - table: down
      location: Sections 3 and 4, yield down
      unit: $10,000
      rows:
        change: [Change in price predicted by duration after the fall in yield, 9.2463, "%"]
        predicted: [Price predicted by duration after the fall in yield, 1092.463]
        exact: [Exact price after the fall, 1098.347]
        error: [Error of the price predicted by duration after the fall, 5.884]
      differences:
        change: *from-duration
        predicted: *from-duration
        exact:
          verdict: rounding
          explanation: >-
            Rounding each of the six present values to three decimals before adding them gives
            {replay}. The paper does not show its steps, so this is a hypothesis. It is the only
            one that we tried.
        error: *from-duration
    - id: change-in-words
      location: Section 3, text
      description: Size of the change in price, as the text repeats it
      printed: 9.24
      unit: "%"
      verdict: rounding
      explanation: >-
        The duration of {printed[duration]} years that the paper shows gives {replay:.4f}%, which
        rounds to the printed value. Cutting the last digits off its earlier
        {printed[down.change]}% would give the printed value too, and we cannot tell which was
        done.
    - table: ""
      location: Sections 3 and 4, text
      rows:
        overstates-fall: [Sign of the error when yields rise, Duration overstates the fall in price]
        understates-rise: [Sign of the error when yields fall, Duration understates the rise in price]
        larger-error-down: [The two errors compared, The error is larger when yields fall]
        small-shocks: [Accuracy for small shocks, The error vanishes faster than the shock]
        opposite-directions: [Direction of the change in price, The price moves against the yield]
        larger-shock: [Size of the change in price, A larger change in yield moves the price more]
        price-moves-more: [Price and yield compared, The percentage change in price is larger than the change in yield]
        longer-is-riskier: [Duration as a measure of risk, A longer duration means a larger fall in price]
    - id: convexity-gives-error
      location: Section 5
      description: What convexity adds to duration
      printed: Convexity gives the error of duration exactly
      explanation: >-
        The paper also says only that convexity gives the error well, so we read "exactly" as "very
        nearly". We ask that less than a tenth of the error remain in the paper's own example, and
        {left:.1%} does. We read Yang and Cheng's "completely immune" in the same way.

  The idea:
    - id: equation-1
      location: Equation (1)
      description: Macaulay duration
      printed: D = sum(C/(1+r)^t) / (sum(C/(1+r)^t) + K/(1+r)^n)
      verdict: misprint
      severity: detail
      maybe_our_copy: true
      explanation: >-
        As our copy has it, the numerator does not weight each payment by its time t, and the
        denominator counts the principal twice. The paper's table uses the right formula. Part of
        the numerator may have been lost in our copy.
    - {id: price-formula, location: Below equation (1), description: Price, printed: p = sum(C/(1+r)^t)}
    - id: equation-2.macaulay
      location: Equation (2)
      description: Relative change in price, by Macaulay duration
      printed: dp/p = -D*dr/(1+r)
    - id: equation-2.modified
      location: Equation (2)
      description: Relative change in price, by modified duration
      printed: dp/p = -D_mod*dr/(1+r)
      verdict: misprint
      severity: detail
      explanation: >-
        Modified duration is already divided by 1 + r, and the formula divides by 1 + r a second
        time. The worked example divides only once, which is right.
    - {id: modified-duration, location: Equation (2), description: Modified duration, printed: D_mod = D/(1+r)}
    - id: equation-3
      location: Equation (3)
      description: Relative change in price, as applied
      printed: dp/p = -D*1 + r*dr
      verdict: misprint
      severity: detail
      maybe_our_copy: true
      explanation: >-
        The formula should divide D by 1 + r, as equation (2) and the worked example do. The
        fraction bar was very likely lost in our copy, and not in the paper.
    - id: equation-4
      location: Equation (4)
      description: Change in price to second order
      printed: dp = -D_mod*p*dr + c*p*dr^2/2
    - id: formula-p0
      location: Section 4
      description: The sum for the price at the first yield
      printed: &undiscounted p = sum(I/(1+r)^t) + K
      verdict: misprint
      severity: detail
      explanation: >-
        The sum as written adds the principal without discounting it. The price that the paper
        reports does discount it, and is right.
    - id: formula-p1
      description: The sum for the price after the rise
      <<: &same-sum
        location: Section 4
        printed: *undiscounted
        verdict: misprint
        cause: formula-p0
        explanation: >-
          This sum again shows the principal without its discount factor, while the reported price
          includes it.
    - {id: formula-p2, description: The sum for the price after the fall, <<: *same-sum}

  Printed against recomputed:
    - id: margin-lost
      location: Section 2
      description: Interest lost each year on ten billion yuan, when loan rates fall 25 bp more than deposit rates
      printed: 2500
      unit: 10,000 yuan
