source:
  name: Wang and Zhang
  subject: Prepayment and the convexity gap
  citation: >-
    王春峰, 张伟 (Wang Chunfeng, Zhang Wei). 具有隐含期权的商业银行利率风险测量与管理：凸度缺口模型
    [Measuring and managing the interest-rate risk of banks with embedded options: the
    convexity-gap model]. 管理科学学报 (Journal of Management Sciences in China), 2001, 4(5), 21-29.
    Our copy is a poor scan, and stops before Table 5.
  holds: >-
    The bank's optimal trades are right, and the amounts on its closing balance sheet follow once
    the paper's rounding is repeated. The paper's way of spreading simulated paths evenly is more
    accurate than drawing them at random. On a mortgage pool of our own, it gains much more than the
    paper claims.
  fails: >-
    The printed convexity gaps appear to include a mortgage security that the bank has already sold.
    The opening and closing duration gaps use different definitions, which overstates the
    improvement. The security's prices cannot be checked, because the paper does not give its terms.
  survives: >-
    The paper concludes that a bank reduces its interest-rate risk more by managing its convexity gap
    as well as its duration gap. That holds in its second example, where the bank may take unlimited
    deposits. In the main example both approaches choose the same balance sheet, so there they bear
    the same risk.

sections:
  The idea:
    - table: formula
      location: Sections 1.1, 1.4.2 and 2.1
      rows:
        duration: [Effective duration, A formula that is lost in our copy]
        convexity: [Effective convexity, A formula that is lost in our copy]
        covariance: [Covariance of the rate path, A formula that is partly lost in our copy]
        equity:
          - Change in equity, reading D as modified duration and CX as half of value times convexity
          - dE = -(D_A - D_L*K)*A*dR + (CX_A - CX_L)*dR^2
      differences:
        duration:
          verdict: unverifiable
          explanation: >-
            Our copy has only fragments of this formula and of two others, so we cannot check them.
            We use the standard formulas in their place.
        convexity: &lost
          verdict: unverifiable
          cause: formula.duration
          explanation: Our copy has only fragments of this formula, so we cannot check it.
        covariance: *lost

  Table 1:
    - table: table-1
      location: Table 1
      columns:
        plain: Price by plain Monte Carlo
        k8: Price by the hybrid with k = 8
        k12: Price by the hybrid with k = 12
      rows:
        100: [100 paths, 97.2543, 97.1396, 97.1215]
        500: [500 paths, 97.3042, 97.1388, 97.1167]
        1000: ["1,000 paths", 97.1827, 96.9853, 96.9903]
        5000: ["5,000 paths", 96.9566, 96.7291, "96.?253"]
        10000: ["10,000 paths", 96.7469, 96.6381, 96.6365]
        40000: ["40,000 paths", 96.6465, ~, ~]
      verdict: unverifiable
      cause: table-1.40000.plain
      explanation: This price cannot be recomputed, because the paper does not give the security's terms.
      differences:
        100.k8:
          explanation: >-
            This price cannot be recomputed without the security's terms. Both hybrids start above
            the paper's benchmark by nearly the same amount, which for k = 12 is {theirs:.2f} at 100
            paths and {theirs_later:.2f} at 500. A fixed low-discrepancy sequence would give both
            the same error, since they share its first eight coordinates. With Halton's sequence our
            stand-in is too high by {halton:.2f} and {halton_later:.2f}. That is a hypothesis, from
            one of two sequences tried. It does not explain why the paper's error fades so slowly, or
            why its plain Monte Carlo prices are too high as well.
        5000.k12:
          explanation: >-
            This price cannot be recomputed without the security's terms, and one of its digits is
            lost in our copy.
        40000.plain:
          cause: ""
          explanation: >-
            The paper gives neither the security's terms nor the constants of its prepayment model,
            so none of its prices or risk measures can be recomputed. We test the method on a
            stand-in pool instead.
    - table: sampler
      location: Sections 1.3 and 1.4.2
      rows:
        components: [The principal components, They give the paths the right covariance]
        premise: [Why a hybrid is needed, "In many dimensions, low-discrepancy points can do worse than plain Monte Carlo"]
        few-dimensions: [Where low-discrepancy points help, They bring a clear gain only in few dimensions]
        hybrid-in-table: [Table 1 on the hybrid, "It is closer than plain Monte Carlo to the price at 40,000 paths"]
        five-times: [Gain of the hybrid in Table 1, "1,000 of its paths do almost as well as 5,000 plain ones"]
        twelve: [Number of components, The price converges faster with k = 12 than with k = 8]
        twelve-in-table: [Table 1 on the number of components, Over the table k = 12 does better than k = 8]
      differences:
        few-dimensions:
          verdict: error
          severity: detail
          explanation: >-
            The paper reports this from earlier research, and Halton's sequence does fail in 360
            dimensions. It is not true of every sequence: on our stand-in pool, one path from
            scrambled Sobol points in 360 dimensions is worth roughly {gain:,.0f} plain ones. None of
            the paper's results depends on the remark.

  Spread, duration and convexity:
    - table: mbs
      location: Section 1.4.2
      rows:
        oas: [Option-adjusted spread, 35, bp]
        rate: [Discount rate with the spread, 0.0535]
        price-up: [Price after a rise of 100 bp, 89.5892]
        price-down: [Price after a fall of 100 bp, 100.0134]
        duration: [Effective duration, 5.50, years]
        convexity: [Effective convexity, 425]
        convexity-fits: ["The convexity of 425, read as half of price times convexity", It agrees with the two prices and the duration]
      differences:
        oas:
          verdict: unverifiable
          cause: table-1.40000.plain
          explanation: >-
            The spread cannot be recomputed without the security's terms, but it agrees with the
            paper's other figures. Table 1's benchmark price, the two shocked prices and the
            duration together imply about {least:.1f} to {most:.1f} bp.
        price-up: &pool
          verdict: unverifiable
          cause: table-1.40000.plain
          explanation: This cannot be recomputed, because the paper does not give the security's terms.
        price-down: *pool
        duration: *pool
        convexity: *pool
        convexity-fits:
          verdict: unverifiable
          cause: formula.duration
          explanation: >-
            This reading is ours, because the paper's formula is lost in our copy. It fits the two
            prices and the duration with either sign, but so would any value from {least:,.0f} to
            {most:,.0f}, so the fit is weak evidence. The usual definition, the second derivative of
            the price divided by the price, fits with neither sign.
        rate:
          verdict: unverifiable
          explanation: >-
            We used this sum to tell which of Table 1's parameters is the interest rate, so our
            agreement with it is no evidence.

  The goal programme:
    - id: formula.g2
      location: (G.2)
      description: Duration gap
      printed: gap = S*MD_S + L*MD_L + MBS*ED - D*MD_D
    - id: formula.g3
      location: (G.3)
      description: Convexity gap, reading each CX as half of value times convexity
      printed: gap = CX_S + CX_L + ECX - CX_D
      verdict: error
      severity: result
      explanation: >-
        ECX is the effective convexity of one security, and the formula does not multiply it by the
        amount held, as (G.2) does with the effective duration. So it stays in the gap after the
        bank has sold all its securities. The trades in Table 4 do not depend on it.
      write_up:
        title: The convexity gap appears to include a mortgage security that the bank has sold
        place: Constraint (G.3) in section 2.2.3, the convexity deviation in Table 4, and comments (3) and (4) in section 2.3.2
        printed_tex: \begin{aligned} & CX_S + CX_L - CX_D \\ & + ECX_{MBS} \end{aligned}
        right_tex: \begin{aligned} & CX_S + CX_L - CX_D \\ & + \tfrac12\,MBS(n)\,C_{MBS} \end{aligned}
        symbols: >-
          Each CX is half of an item's value times its convexity, for the bonds S, the loans L and
          the deposits D. ECX is the same figure for one mortgage security, MBS(n) is the closing
          value of the securities held, and C is their convexity.
        numbers: table-4.convexity-over.convexity
        code: [analysis.studies.wang_zhang.replays.gap_as_printed]
        consequence: >-
          Table 4's convexity gap should be {ours[table-4.convexity-over.convexity]:.2f}, and not
          {printed[table-4.convexity-over.convexity]}. Adding −425 for the security gives
          {replay[table-4.convexity-over.convexity]:.2f}. The same step gives
          {replay[uncapped.convexity.convexity-gap]} for the bank with no cap on deposits, where the
          paper prints {printed[uncapped.convexity.convexity-gap]}. The minus sign is our inference,
          since our copy shows 425 with none. The optimal trades and the conclusions do not change.
    - id: objective.maximises
      location: Section 2.2.3
      description: Aim of the objective
      printed: With durations matched, it maximises the convexity gap
      verdict: error
      severity: detail
      explanation: >-
        The objective penalises only a negative convexity gap, so it does not prefer a large positive
        gap to a gap of zero. With no cap on deposits and a tenth of the profit target, every gap
        from {least:,.0f} to {most:,.0f} is equally good. None of the paper's results depends on this.

  Table 4:
    - table: table-4
      location: Table 4
      columns: {duration: Duration model, convexity: Convexity model}
      rows:
        place: [placed in the money market with nothing borrowed, 383.0670, 383.0670]
        buy-bonds: [bonds bought, 0, 0]
        lend: [new loans, 40, 40]
        sell-bonds: [bonds sold, 250, 250]
        take: [new deposits, 50, 50]
        borrow: [borrowed in the money market, 0, 0]
        sell-mbs: [MBS sold, 130, 130]
        buy-mbs: [MBS bought, 0, ~]
        profit-over: [profit above the target, 0, 0]
        profit-under: [profit short of the target, 988.5537, 988.5537]
        duration-over: [duration gap above zero, 272.4224, 272.4224]
        duration-under: [duration gap below zero, 0, 0]
        convexity-over: [convexity gap above zero, ~, 224.1165]
        convexity-under: [convexity gap below zero, ~, 0]
        cash: [closing cash, 126.9324, 126.9324]
        placed: [closing money-market assets, 386.8594, 386.8594]
        bonds: [closing bonds, 0, 0]
        loans: [closing loans, 655.36, 655.36]
        mbs: [closing MBS, 0, 0]
        assets: [closing assets, 1169.1518, 1169.1518]
        deposits: [closing deposits, 1057.77, 1057.77]
        borrowed: [closing money-market debt, 0, 0]
        equity: [closing equity, 111.4463, 111.4463]
        funding: [closing liabilities and equity, 1169.2163, 1169.2163]
      differences:
        borrow.duration:
          verdict: unverifiable
          explanation: >-
            The printed amount is optimal, but it is not the only one. Borrowing in the money market
            and placing the same sum there cancel out, so any amount from {low} to {high} is equally
            good, and the model cannot single out the print.
        borrow.convexity: &tie
          verdict: unverifiable
          cause: table-4.borrow.duration
          explanation: The printed amount is optimal, but so is any other from {low} to {high}.
        borrowed.duration: *tie
        borrowed.convexity: *tie
        deposits.duration:
          verdict: rounding
          explanation: >-
            The paper rounds each growth factor over the quarter to four decimals: 1.0074 for
            deposits, 1.0099 for the money market and 1.0241 for loans. With those factors our
            {ours} becomes {replay}.
        deposits.convexity: &factors
          verdict: rounding
          cause: table-4.deposits.duration
          explanation: With growth factors rounded to four decimals, our {ours} becomes {replay}.
        cash.duration: *factors
        cash.convexity: *factors
        place.duration: &reserve
          <<: *factors
          explanation: >-
            Our {ours} becomes {replay} if the growth factors and the reserve on each new deposit
            are rounded to four decimals. The rounding of the reserve is a hypothesis, the second of
            two readings tried.
        place.convexity: *reserve
        equity.duration: &cut-off
          <<: *factors
          explanation: >-
            Our {ours} becomes {replay} if the growth factors are rounded, and equity is cut off
            after four decimals. The cutting off is a hypothesis, the second of two readings tried.
        equity.convexity: *cut-off
        funding.duration: *cut-off
        funding.convexity: *cut-off
        profit-under.duration: *cut-off
        profit-under.convexity: *cut-off
        loans.duration:
          verdict: rounding
          explanation: >-
            The paper grows the loans by a factor of 1.024 here, which turns our {ours} into
            {replay}. It uses 1.0241 for equity, and that is the main reason why the two sides of
            its balance sheet differ slightly.
        loans.convexity: &loans
          verdict: rounding
          cause: table-4.loans.duration
          explanation: With the rounded growth factors, and 1.024 for loans, our {ours} becomes {replay}.
        assets.duration: *loans
        assets.convexity: *loans
        placed.duration:
          verdict: unverifiable
          explanation: We inferred the money-market rate from this cell, so our agreement with it is no evidence.
        placed.convexity:
          verdict: unverifiable
          cause: table-4.placed.duration
          explanation: This repeats the cell from which we inferred the money-market rate.
        duration-over.duration:
          verdict: unexplained
          severity: detail
          explanation: >-
            We get {ours}, which differs from the print by {difference}. That is small enough to be
            rounding: durations kept to four decimals give {replay}. But none of the {tried}
            roundings that we tried gives every printed digit.
        duration-over.convexity: &gap
          verdict: unexplained
          cause: table-4.duration-over.duration
          explanation: This is the same duration gap, and it differs from ours by the same {difference}.
        convexity-over.convexity:
          verdict: error
          cause: formula.g3
          explanation: >-
            The closing balance sheet has a convexity gap of {ours:.2f}. Adding −425, the convexity
            of the security that the bank has sold, gives {replay:.2f}, which misses the print by
            {miss:.2f}. The balances as Table 4 prints them give {from_table:.2f}. This reading is a
            hypothesis, which we reached after {tried} others had failed. We took the minus sign
            from this number, so the independent test is the gap of the bank with no cap on deposits.
    - table: opening
      location: Table 4 and comments (1) and (2)
      rows:
        assets: [Opening assets, 1100]
        funding: [Opening liabilities and equity, 1100]
        capital-ratio: [Opening equity over assets, 9.1, "%"]
        slope: [Opening duration gap with the sign of the change in equity, -1165]
      differences:
        slope:
          verdict: error
          severity: result
          explanation: >-
            Weighting the bonds, loans and deposits by their maturities gives the printed {replay}.
            The closing gap that it is compared with uses modified durations, and on that definition
            the opening figure is {ours}. The improvement is real, but smaller than it looks.
          write_up:
            title: The opening duration gap uses maturities, while the closing gap uses modified durations
            place: Comment (2) on Table 4, in section 2.3.2
            printed_tex: 250 + 1200 + 715 - 1000
            right_tex: \tfrac{250}{1.05} + \tfrac{1200}{1.10} + 715 - \tfrac{1000}{1.03}
            reconstructed: true
            symbols: >-
              The terms are value times years for the bonds, the loans, the mortgage security and the
              deposits. The paper prints the sum with a minus sign.
            code: [analysis.studies.wang_zhang.replays.gap_by_maturities]
            consequence: >-
              On the paper's own definition and with its sign, the gap moves from {ours} to
              {ours[closing.slope]:.1f}, and not from {printed}. The paper prints no working, so the
              sum shown for it is our replay. Its conclusion that the programme greatly reduces the
              bank's risk still holds.
    - table: closing
      location: Comments (1) to (3) on Table 4
      rows:
        capital-ratio: [Closing equity over assets, 9.53, "%"]
        slope: [Closing duration gap with the sign of the change in equity, -272.4224]
        curvature: ["Closing convexity gap in the formula for the change in equity, whose sign is blurred in our copy", 224.1165]
      differences:
        slope: *gap
        curvature:
          verdict: error
          cause: formula.g3
          explanation: This repeats Table 4's convexity gap, which should be {ours:.2f}.
    - table: text
      location: Comments (2) to (4) on Table 4
      rows:
        less-risk: [Effect of the programme, The closing bank bears less interest-rate risk than the opening one]
        same-plan: [The two models' plans, They have the same allocation and the same profit]
        safer: [The two models' risk in Table 4, The convexity model bears much less risk]
        more-exact: [The two models' measure of risk, The convexity model measures it more exactly]
        stable: [Sensitivity, The two models keep agreeing when inputs move within a range]
      differences:
        safer:
          verdict: error
          severity: detail
          explanation: >-
            Both models choose the same balance sheet, so they bear the same risk. The same sentence
            of the paper goes on to say that the convexity model measures the risk more exactly. That
            is true, and it may be all that the authors meant. Their general conclusion rests on the
            example with no cap on new deposits, where it holds.

  When the two models part:
    - table: uncapped
      location: Comment (4), on the lost Table 5
      rows:
        duration.profit: [Profit of the uncapped duration model, 1000]
        duration.duration-gap: [Duration gap of the uncapped duration model, 0]
        duration.convexity-gap: [Convexity gap of the uncapped duration model at one of its many optima, -35282.48]
        convexity.profit: [Profit of the uncapped convexity model, 1000]
        convexity.duration-gap: [Duration gap of the uncapped convexity model, 0]
        convexity.convexity-gap: [Convexity gap of the uncapped convexity model, -3132.71]
        differ: [The two uncapped plans, "They differ, and the convexity model's gap is the higher"]
        safer: ["Risk of the two uncapped plans, also stated in the abstract", The convexity model's bank suffers less from large moves in rates]
      differences:
        duration.convexity-gap:
          verdict: unverifiable
          explanation: >-
            The duration model ignores convexity and has many optima, with gaps from {low:,.0f} to
            {high:,.0f}. The print lies in that range, but the range is too wide to confirm it. The
            paper also names only one of the limits that it lifted, and our copy lacks Table 5.
        convexity.convexity-gap:
          verdict: error
          cause: formula.g3
          explanation: >-
            We get {ours}, or {rounded:,.2f} with the paper's four-decimal growth factors. Adding the
            same −425 as in Table 4 gives {replay}, which misses the print by {miss}. On so large a
            balance sheet, rounding the convexities to four decimals can move the gap by
            {allowance:.0f}. We inferred nothing from this number, so it is the best support for our
            reading of (G.3). It assumes that only the cap on new deposits was lifted.
