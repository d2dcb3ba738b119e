source:
  name: The loan paper
  subject: A prepayable loan on a trinomial tree
  citation: >-
    A paper in Chinese on the option-adjusted spread of personal loans. Our copy has no title or
    authors.
  holds: >-
    The paper values the loan on a tree of possible future interest rates, which is the right
    method for a loan that can be repaid early. The zero rates, the spacing of the tree and the
    probabilities of its branches are right, up to rounding.
  fails: >-
    The printed tree does not agree with the yield curve from which it was built. The loan cannot
    earn the printed spread of 158 basis points above that curve. Its prices after a rise and a
    fall in rates, its effective duration of 2.536 years and its effective convexity of −140 cannot
    be right for a loan that lasts six months.
  survives: >-
    The paper concludes that tiny moves in interest rates have an enormous effect on the value of
    such a loan. Its own example does not support this, because the option makes the loan's price
    move less. Its remark that the option makes convexity negative does hold, although it takes a
    finer tree than the paper's to show it. Its advice to price the option, charge a penalty or
    hedge is sound.

sections:
  The curve:
    - table: curve
      location: Section 3.2
      rows:
        quarter: [Zero rate at three months, 5.31, "%"]
        half-year: [Zero rate at six months, 5.66, "%"]
        three-quarters: [Zero rate at nine months, 5.86, "%"]
        rises: [Shape of the curve, The curve slopes upward]
      differences:
        half-year:
          verdict: rounding
          explanation: >-
            If the logarithm of 0.5 is rounded to two decimals, the rate is {replay:.3f}%, which
            rounds up to the printed value. The paper does not show its steps, so this is a
            hypothesis. It is the only one that we tried.

  A lattice that reverts to zero:
    - id: spacing-formula
      location: Section 2.2
      description: Formula for the spacing of the nodes
      printed: dr = sigma*sqrt(3*dt)
    - table: lattice
      location: Section 3.2
      unit: "%"
      rows:
        spacing: [Spacing of the nodes, 1.30]
        root: ["Unshifted rate at node (0, 0)", 0]
        u: ["Unshifted rate at node (1, 1)", 1.30]
        m: ["Unshifted rate at node (1, 0)", 0]
        d: ["Unshifted rate at node (1, −1)", -1.30]
    - table: probability
      location: Section 3.2, nodes A to D
      unit: "%"
      columns: {u: Chance of moving up, m: Chance of staying level, d: Chance of moving down}
      rows:
        a: ["node (0, 0)", 16.7, 66.6, 16.7]
        b: ["node (1, 1)", 16.05, 66.65, 17.30]
        c: ["node (1, 0)", 16.7, 66.6, 16.7]
        d: ["node (1, −1)", 17.30, 66.65, 16.05]
      differences:
        a.m: &remainder
          verdict: rounding
          explanation: >-
            The probability is two thirds. The paper rounds the two outer probabilities first and
            gives the middle branch what is left, which is {replay}%.
        c.m: {<<: *remainder, cause: probability.a.m}
    - id: sum-to-one
      location: Section 2.2
      description: The probabilities at a node
      printed: They add up to 1
    - id: j-max
      location: Section 2.2
      description: Node at which the branching turns inward
      printed: j_max = ceil(0.184/(sigma*dt))
      verdict: misprint
      severity: detail
      maybe_our_copy: true
      explanation: >-
        The speed of mean reversion, a, belongs where the volatility σ stands. The paper's own
        branch probabilities depend on a and not on σ, so only a rule in a can keep them positive.
        The two letters may have been confused in our copy. The example's tree never reaches that
        node, so no number depends on the rule.
    - id: always-positive
      location: Section 2.2
      description: The probabilities, once the branching turns at that node
      printed: They are always positive
      verdict: misprint
      cause: j-max
      explanation: >-
        The statement is true once the rule for the turning node has a in place of σ. With the
        rule as our copy has it, a faster mean reversion than the example's gives a negative
        probability.
    - table: branching
      location: Section 2.2
      verdict: unverifiable
      explanation: Our copy loses most of the formula.
      rows:
        standard: [Formulas for the probabilities of the standard branching, Lost in part]
        upward: [Formulas for the probabilities at the bottom edge, Lost]
        downward: [Formulas for the probabilities at the top edge, Lost in part]
      differences:
        standard:
          explanation: >-
            Our copy keeps only fragments of this formula and of four others, so we cannot check
            them. The probabilities that the paper computes from this one are right.
        upward: &lost {cause: branching.standard}
        downward: *lost

  Fitting the lattice to the curve:
    - id: first-shift
      location: Section 2.2
      description: Formula for the first shift, where R is the zero rate for one step
      printed: b0 = R
    - id: equation-3
      location: Equation 3
      description: State price after one step
      printed: B = p*exp(-b0)
      verdict: error
      severity: result
      explanation: >-
        A state price is today's value of one unit paid at a node. The formula leaves the length
        of the step out of the exponent, so it discounts three months as if they were a whole
        year.
      write_up:
        title: The state prices discount one quarter as if it were a whole year
        place: Equation 3 in section 2.2, and its three values in section 3.2
        printed_tex: >-
          B_{1,j} = p_j\,e^{-b_0}
        right_tex: >-
          B_{1,j} = p_j\,e^{-b_0\,\Delta t}
        numbers: state-price.m
        consequence: >-
          All three state prices after the first step are too low. They are the input to the
          paper's equation 4, which is meant to fit the tree to the yield curve.
        symbols: >-
          B is the state price of node j, p the probability of reaching it, b₀ the rate for the
          first step, and Δt the length of a step, a quarter of a year.
    - table: state-price
      location: Section 3.2
      unit: "%"
      verdict: error
      cause: equation-3
      explanation: >-
        This state price comes from the paper's equation 3, which discounts one quarter as a
        whole year.
        Repeating that slip gives {replay}%.
      rows:
        u: ["State price of node (1, 1)", 15.84]
        m: ["State price of node (1, 0)", 63.16]
        d: ["State price of node (1, −1)", 15.84]
    - id: equation-4
      location: Equation 4
      description: Condition that fixes the second shift
      printed: exp(-2*R/4) = sum(B*exp(-(b + j*dr)/4))
    - id: equation-for-b2
      location: Section 3.2
      description: Condition that fixes the third shift, pieced together from our copy
      printed: exp(-3*R/4) = sum(B*exp(-(b + j*dr)/4))
    - table: shift
      location: Section 3.2
      unit: "%"
      rows:
        b0: [Shift of step 0, 5.31]
        b1: [Shift of step 1, 6.36]
        b2: [Shift of step 2, 6.71]
      differences:
        b1:
          verdict: error
          severity: result
          explanation: >-
            The shift is the amount added to every rate of one step, so that the tree agrees with the
            yield curve. The printed value does not solve the paper's equation 4, which gives
            {replay}% with the printed state prices and {ours}% with the right ones. We did not
            find how it was reached.
          write_up:
            title: >-
              The tree's rates at three months do not fit the six-month zero rate
            place: Section 3.2, where equation 4 is solved for b₁
            printed_tex: >-
              b_1 = 6.36\%
            right_tex: >-
              b_1 = \frac{1}{\Delta t}\ln\sum_j B_{1,j}\,e^{-j\,\Delta r\,\Delta t} + 2R(2\Delta t)
            consequence: >-
              The three rates at three months are each {difference} percentage points too high, so
              the tree does not give back the curve that it was built to fit.
            symbols: >-
              B is the state price of node j, Δr the spacing of the nodes, Δt the length of a
              step, and R the zero rate for the maturity in brackets.
            code: analysis.studies.loan_oas.replays.PrintedTree.shift_by_equation_4
        b2:
          verdict: error
          severity: result
          explanation: >-
            This shift should make the tree give the right price for a sure payment at nine
            months. It would have to be {replay}% if we kept the paper's first two shifts, and it
            is {ours}% once they are corrected. We did not find how the printed value was reached.
          write_up:
            title: >-
              The tree's rates at six months do not fit the nine-month zero rate
            place: Section 3.2, where b₂ is found from R(0.75)
            printed_tex: >-
              b_2 = 6.71\%
            right_tex: >-
              b_2 = \frac{1}{\Delta t}\ln\sum_j B_{2,j}\,e^{-j\,\Delta r\,\Delta t} + 3R(3\Delta t)
            consequence: >-
              The five rates at six months are each {difference} percentage points too high. A
              six-month loan does not need them, but the paper's path formulas use them.
            symbols: >-
              B is the state price of node j, Δr the spacing of the nodes, Δt the length of a
              step, and R the zero rate for the maturity in brackets.
    - table: rate
      location: Section 3.2
      unit: "%"
      rows:
        step-0.middle: ["Rate at node (0, 0)", 5.31]
        step-1.up-1: ["Rate at node (1, 1)", 7.66]
        step-1.middle: ["Rate at node (1, 0)", 6.36]
        step-1.down-1: ["Rate at node (1, −1)", 5.06]
        step-2.up-2: ["Rate at node (2, 2)", 9.31]
        step-2.up-1: ["Rate at node (2, 1)", 8.01]
        step-2.middle: ["Rate at node (2, 0)", 6.71]
        step-2.down-1: ["Rate at node (2, −1)", 5.41]
        step-2.down-2: ["Rate at node (2, −2)", 4.11]
      differences:
        step-1.up-1: &b1 {verdict: error, cause: shift.b1, explanation: This rate is built on the printed shift of step 1 and is too high by as much.}
        step-1.middle: *b1
        step-1.down-1: *b1
        step-2.up-2: &b2 {verdict: error, cause: shift.b2, explanation: This rate is built on the printed shift of step 2 and is too high by as much.}
        step-2.up-1: *b2
        step-2.middle: *b2
        step-2.down-1: *b2
        step-2.down-2: *b2
    - id: second-step
      location: Section 3.2
      description: State prices after two steps
      printed: Lost
      verdict: unverifiable
      explanation: These numbers, and those in the figures, are missing from our copy.

  The option-adjusted spread:
    - id: less-a-call
      location: Section 1
      description: Value of a prepayable loan
      printed: It is the value without the option, less a call
    - id: above-static
      location: Section 1
      description: The option-adjusted spread against the static spread
      printed: It is the larger of the two
      verdict: error
      severity: detail
      explanation: >-
        The paper reports this from an earlier study, which we have not seen. A bank does need
        more interest when the borrower holds an option. But the option-adjusted spread is what
        remains once the option has been paid for, so at any one price the borrower's option
        puts it below the static spread. The example does not use the statement.
    - id: equation-2
      location: Equation 2
      description: Price as an average over paths
      printed: Lost in part
      verdict: unverifiable
      cause: branching.standard
      explanation: Our copy loses most of the formula.
    - id: repayment-formula
      location: Section 3.2
      description: Formula for the sum due at maturity
      printed: P = 100*(1 + 0.0573/2)
    - id: repayment
      location: Section 3.2
      description: Sum due at maturity
      printed: 102.856
      unit: ¥10,000
      verdict: misprint
      severity: detail
      explanation: >-
        The paper's own formula gives {ours}. The last two digits have changed places, both here
        and in the formula for each path.
    - id: early-repayment
      location: Section 3.2, paths u, m and d
      description: Sum repaid at three months
      printed: 102.856
      unit: ¥10,000
      verdict: error
      severity: result
      explanation: >-
        The paper has the borrower pay six months' interest after only three. A contract could say
        so, but keeping the loan would then be cheaper at every node, where it is worth at most
        {high}. We read the contract as asking for the principal and the interest accrued.
      write_up:
        title: >-
          A borrower who repays after three months is charged six months' interest
        place: Section 3.2, the formulas for the three paths that end in early repayment
        printed_tex: >-
          100\,(1 + 5.73\% / 2)
        right_tex: >-
          100\,(1 + 5.73\% / 4)
        consequence: >-
          On the printed terms no borrower would ever repay early, so the option that the paper
          sets out to value would be worth nothing.
        code: analysis.studies.loan_oas.replays.PrintedTree.most_if_kept
    - table: paths
      location: Section 3.2, path formulas
      verdict: error
      rows:
        held: [Value of the nine paths held to maturity, P = sum(p*F/((1 + r1/4 + OAS/4)*(1 + r2/4 + OAS/4)))]
        prepaid: [Value of the three paths repaid early, P = sum(p*F/(1 + r1/4 + OAS/4))]
      differences:
        held:
          severity: result
          explanation: >-
            Each quarter is discounted at the rate of the next quarter: the formulas use the rates
            of steps 1 and 2, where those of steps 0 and 1 belong. They also compound the tree's
            continuous rates quarterly, which matters much less.
          write_up:
            title: >-
              Each quarter is discounted at the next quarter's rate
            place: >-
              Section 3.2, the formulas for the nine paths to maturity and the three that end early
            printed_tex: >-
              \frac{F}{\left(1 + \frac{r_1 + \mathrm{OAS}}{4}\right)\left(1 + \frac{r_2 + \mathrm{OAS}}{4}\right)}
            right_tex: >-
              F\,e^{-(r_0 + \mathrm{OAS})/4}\,e^{-(r_1 + \mathrm{OAS})/4}
            consequence: >-
              The curve slopes upward, so the later rates undervalue the loan. On the paper's own
              tree, the spread of the loan held to maturity is {as_printed:.0f} bp with the
              printed steps and {mended:.0f} bp with the right ones.
            symbols: >-
              F is the sum due at maturity, r₀, r₁ and r₂ are the rates along one path at steps 0,
              1 and 2, and OAS is the option-adjusted spread.
            code: analysis.studies.loan_oas.replays.PrintedTree.path_value
        prepaid:
          cause: paths.held
          explanation: Here too the first quarter is discounted at the rate of the second.
    - id: figures
      location: Figures 1 to 3
      description: The tree, its rates, and the loan's value without the option
      printed: Lost
      verdict: unverifiable
      cause: second-step
      explanation: Our copy keeps only the captions.
    - id: oas
      location: Section 3.2
      description: Option-adjusted spread
      printed: 158
      unit: bp
      verdict: error
      severity: result
      explanation: >-
        The paper's own nine paths to maturity value the loan at the 100 lent when the spread is
        {high} bp. Any higher spread gives less, and the borrower's option can only lower the
        value further. We tried {tried} readings of the paths, and none gives the printed value.
        The paper names no market price, so we take it to be the amount lent, which lies between
        its prices after a rise and a fall in rates.
      write_up:
        title: >-
          The option-adjusted spread cannot be {printed} bp
        place: Section 3.2, after the path formulas
        printed_tex: >-
          \mathrm{OAS} = 1.58\%
        right_tex: >-
          \sum_{\text{paths}} p \cdot PV(\mathrm{OAS}) = 100
        consequence: >-
          The paper presents the spread as the lender's reward for the option. At the stated loan
          rate, the lender in fact earns slightly less than the risk-free curve once the option is
          paid for.
        code: analysis.studies.loan_oas.replays.PrintedTree.path_spread
        symbols: >-
          The option-adjusted spread (OAS) is the amount added to every rate so that the present
          value PV, averaged over the paths with their probabilities p, equals the loan's price.
        leads: true

  Effective duration and convexity:
    - id: equation-1.duration
      location: Equation 1
      description: Effective duration, pieced together from our copy
      printed: D = (P_down - P_up)/(2*dr*P0)
    - id: equation-1.convexity
      location: Equation 1
      description: Effective convexity
      printed: Lost in part
      verdict: unverifiable
      cause: branching.standard
      explanation: Our copy loses the denominator.
    - table: risk
      location: Section 3.2
      verdict: error
      rows:
        price-up: [Price after rates rise 5 bp, 99.8512, "¥10,000"]
        price-down: [Price after rates fall 5 bp, 100.1348, "¥10,000"]
        duration: [Effective duration, 2.536, years]
        convexity: [Effective convexity on the two-step tree, -140, years²]
      differences:
        price-up:
          severity: conclusion
          explanation: >-
            No payment of this loan is more than half a year away, so a move of 5 bp can change
            its price of 100 by {most:.3f} at most. The printed price moves several times as far.
          write_up:
            title: >-
              A move of 5 bp changes the loan's price far less than the paper reports
            place: >-
              Section 3.2, the prices P₊ and P₋, on which the conclusion of the abstract rests
            printed_tex: >-
              P_+ = 99.8512
            right_tex: >-
              P_+ \ge P_0\,e^{-T\,\Delta r} = 99.975
            consequence: >-
              The abstract concludes that tiny moves in rates have an enormous effect on the value
              of a loan with this option. The example does not support that, since the loan's
              price moves less than it would without the option.
            symbols: >-
              P₀ is today's price of 100, P₊ the price after every rate rises by Δr = 5 bp, and T
              the loan's life of half a year.
        price-down:
          cause: risk.price-up
          severity: result
          explanation: This price too moves further than that of a six-month loan can, which is up to {high}.
        duration:
          severity: result
          explanation: >-
            The paper's own prices give {replay} years in its equation 1, so one digit may be a
            misprint. But the duration of this loan cannot exceed its life of half a year. We get
            {ours} years on the paper's two-step tree, and {duration:.3f} from the closed form
            that finer trees approach.
          write_up:
            title: The effective duration is five times the life of the loan
            place: Section 3.2, the effective duration from equation 1
            printed_tex: >-
              D_{\text{eff}} = 2.536
            right_tex: >-
              D_{\text{eff}} = \frac{P_- - P_+}{2\,\Delta r\,P_0} \le T = 0.5
            consequence: >-
              The loan's interest-rate risk is overstated about fivefold, mostly because of the
              two printed prices. The sign of the duration is right.
            symbols: >-
              P₀ is today's price, and P₊ and P₋ are the prices after every rate rises and falls
              by Δr. T is the loan's life in years.
            leads: true
        convexity:
          severity: result
          explanation: >-
            By the usual formula the printed prices give {by_formula:.0f}. Our copy loses the
            denominator of the paper's own formula. We tried two guesses at it, and both give the
            printed value. One uses twice the move of 5 bp. The other uses a move of 100 bp, which
            the paper mentions under its equation 1, and does not divide by the price. The paper's two-step tree is too coarse to show negative convexity at 5 bp, and
            gives {ours:.2f}. The closed form that finer trees approach gives {convexity:.1f}.
          write_up:
            title: The printed convexity is far more negative than the model allows
            place: Section 3.2, the effective convexity from equation 1
            printed_tex: >-
              C_{\text{eff}} = \frac{P_+ + P_- - 2P_0}{P_0\,(2\,\Delta r)^2}
            right_tex: >-
              C_{\text{eff}} = \frac{P_+ + P_- - 2P_0}{P_0\,(\Delta r)^2}
            consequence: >-
              The paper's remark that the option makes convexity negative stands, since a fine
              tree gives {convexity:.1f}. Our figure of {ours:.2f} is for the paper's own
              two-step tree, which is too coarse to show it. The printed size comes mostly from
              the two printed prices.
            symbols: >-
              P₀ is today's price, and P₊ and P₋ are the prices after every rate rises and falls
              by Δr.
            reconstructed: true
            leads: true

  Does the conclusion survive?:
    - table: conclusion
      location: Abstract and section 3.2
      rows:
        positive-duration: [Sign of the loan's effective duration, It is positive]
        negative-convexity: [Sign of the loan's effective convexity, It is negative]
        lopsided: [Effect of negative convexity, It makes the loan more sensitive to interest rates]
        ordinary-duration: [Ordinary duration, It misses the effect of the option]
        enormous: [Effect of a small move in rates, It is very large for a loan with the option]
      differences:
        lopsided:
          verdict: error
          severity: result
          explanation: >-
            The paper says that negative convexity makes the loan more sensitive to interest
            rates. In fact the option makes its price move less, whichever way rates go. The paper
            may mean only that a rise in rates costs the lender more than an equal fall gains. That
            is true, and we credit it as a separate claim, that the convexity is negative.
          write_up:
            title: >-
              The option makes the loan's price less sensitive to rates, not more
            place: Section 3.2, the paragraph after the effective duration and convexity
            consequence: >-
              A rise of 5 bp costs {loss:.4%} of the price with the option and {straight_loss:.4%}
              without it. The lender's real risk is that a fall gains only {gain:.4%}, so the
              paper's wider point stands: the option brings a risk that ordinary duration misses.
        enormous:
          verdict: error
          cause: risk.price-up
          explanation: >-
            The conclusion rests on the printed prices. The paper gives no threshold for a very
            large effect, so we ask for half of the move that it prints. A rise of 5 bp costs only
            {loss:.4%} of the price, which is less than the {straight_loss:.4%} that it costs
            without the option.
    - table: advice
      location: Section 4
      rows:
        penalty: [Advice on the contract, A penalty for early repayment reduces the lender's risk]
        pricing: [Advice on pricing, A higher loan rate can pay the lender for the option]
        hedging: [Advice on hedging, The options in other instruments can offset the loan's option]
