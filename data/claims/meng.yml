# The slides have no numbers, so a location names the topic. In formulas, R is the payment at
# time t, delta the force of interest, i an annual rate and y a rate compounded m times a year.
# P_y and P_yy are derivatives of the price. D and C are modified; D_mac and C_mac are Macaulay's.
source:
  name: Meng
  subject: Duration, convexity and immunization
  citation: >-
    孟生旺 (Meng Shengwang). 利率风险 [Interest-rate risk]. Lecture slides, School of Statistics,
    Renmin University of China, undated.
  holds: >-
    Nearly everything in the lecture holds: its formulas for duration and convexity, and its
    worked examples of how to choose bonds that protect a debt.
  fails: >-
    The slides slightly overstate one portfolio's convexity, and three other numbers differ in
    their last digit. One derivation has a stray minus sign, and a short R listing cannot run as
    printed. None of this changes a choice that the lecture makes.
  survives: >-
    Meng concludes that Redington's conditions protect a surplus from small parallel moves of a
    flat yield curve, that full immunization protects it from large ones, and that cash-flow
    matching removes interest-rate risk altogether. All three conclusions stand under the
    assumptions that the lecture states.

sections:
  Macaulay duration:
    - table: first-bond
      location: Macaulay duration, first example
      columns: {flow: Cash flow, value: Present value}
      unit: yuan
      rows:
        year-1: [year 1, 100, 90.91]
        year-2: [year 2, 100, 82.65]
        year-3: [year 3, 1100, 826.45]
      differences:
        year-2.value:
          verdict: rounding
          explanation: >-
            Taking the rounded present value of the first year,
            {printed[first-bond.year-1.value]}, and discounting it for one more year gives
            {replay}. This is a hypothesis, and the only one that we tried. The duration is not
            affected.
    - id: first-bond.duration
      location: Macaulay duration, first example
      description: Macaulay duration of the three-year bond
      printed: 2.74
      unit: years
    - table: macaulay
      location: Macaulay duration, definition and properties
      rows:
        price: [Price at a force of interest, P = sum(R*exp(-t*delta))]
        slope: [Slope of the price in the force of interest, dP/ddelta = -sum(t*R*exp(-t*delta))]
        duration: [Macaulay duration as a sensitivity, -(dP/ddelta)/P = sum(t*R*exp(-t*delta))/P]
        drift: [Slope of the Macaulay duration, dD_mac/ddelta = -var_t]
        longer-is-riskier: [Duration as a measure of risk, A longer duration means a larger fall in price]
        falls-with-yield: [Duration and the level of rates, Duration falls as the rate rises]
    - table: deep-discount
      location: Macaulay duration, a counterexample on maturity
      unit: years
      rows:
        shorter: [Macaulay duration of the 15-year discount bond, 8.36]
        longer: [Macaulay duration of the 30-year discount bond, 8.21]

  Perpetuities and par bonds:
    - table: perpetuity
      location: Macaulay duration, perpetuities
      columns: {price: Price, slope: Slope in the force of interest, macaulay: Macaulay duration}
      rows:
        immediate: [perpetuity paid in arrears, P = 1/i, dP/ddelta = -(1+i)/i^2, D_mac = (1+i)/i]
        due: [perpetuity paid in advance, P = 1 + 1/i, dP/ddelta = -(1+i)/i^2, D_mac = 1/i]
    - table: growing
      location: Duration and convexity related, growing perpetuities
      columns: {price: Price, slope: Slope in the annual rate, modified: Modified duration, macaulay: Macaulay duration}
      rows:
        immediate:
          - growing perpetuity paid in arrears
          - P = (i-r)^-1
          - dP/di = -(i-r)^-2
          - D = (i-r)^-1
          - D_mac = (1+i)/(i-r)
        due:
          - growing perpetuity paid in advance
          - P = (1+i)/(i-r)
          - dP/di = -(i-r)^-2*(1+r)
          - D = (1+r)/((1+i)*(i-r))
          - D_mac = (1+r)/(i-r)
    - table: par-bond
      location: Duration of a par bond, exercise and example
      rows:
        sum: ["Macaulay duration of a par bond, as a sum", D_mac = i*sum(t*v^t) + n*v^n]
        annuities: ["Macaulay duration of a par bond, with the sum in closed form", D_mac = i*((1-v^n)/(1-v) - n*v^n)/i + n*v^n]
        macaulay: ["Macaulay duration of a par bond, the annuity-due", D_mac = (1-v^n)/(1-v)]
        modified: ["Modified duration of a par bond, the annuity-immediate", D = (1-v^n)/i]

  Modified duration:
    - table: modified
      location: Modified duration, definition and use
      rows:
        price: [Price at a nominal yield, P = sum(R*(1+y/m)^(-m*t))]
        slope: [Slope of the price in a nominal yield, dP/dy = -sum(t*R*(1+y/m)^(-m*t-1))]
        duration: [Modified duration from Macaulay's, D = D_mac/(1+y/m)]
        yield-limit: [Nominal yield in the limit of continuous compounding, lim y = delta]
        limit: [Modified duration in the limit of continuous compounding, lim D = D_mac]
        change: [Relative change in price to first order, dP/P = -D*dy]
        change-in-force: [Relative change in price when y is the force of interest, dP/P = -D_mac*dy]
        error-grows: [Error of the change predicted by duration, A more curved price gives a larger error]
    - table: known-slope
      location: Modified duration, first example
      unit: years
      rows:
        modified: [Modified duration from a known slope, 7]
        macaulay: [Macaulay duration from a known slope, 7.56]
    - table: small-rise
      location: Modified duration, second example
      rows:
        change: [Change in price when the yield rises 5 bp, -0.42, "%"]
        price: [Price after the yield rises 5 bp, 115.43, yuan]
    - table: monthly
      location: Modified duration, the monthly perpetuity
      rows:
        price: [Price of the monthly perpetuity, P = 12/y]
        slope: [Slope of the monthly perpetuity's price, dP/dy = -12/y^2]
        modified: [Modified duration of the monthly perpetuity, D = 100/6]
        macaulay: [Macaulay duration of the monthly perpetuity, 16.75, years]
        yield-predicted: [Change in value predicted by duration when the nominal rate rises 10 bp, -1.667, "%"]
        yield-exact: [Exact fall in value when the nominal rate rises 10 bp, 1.64, "%"]
        force: [Force of interest, 5.985, "%"]
        new-force: [Force of interest after the rise, 6.085, "%"]
        force-predicted: [Change in value predicted by duration when the force of interest rises 10 bp, -1.675, "%"]
        force-exact: [Exact fall in value when the force of interest rises 10 bp, 1.645, "%"]
      differences:
        force-exact:
          verdict: rounding
          explanation: >-
            Rounding the new price to two decimals gives a fall of {replay}%. The slide shows no
            steps, so this is a hypothesis. We tried {tried} readings, and this is the one that
            fits.

  Convexity:
    - table: convexity
      location: Convexity, definition and properties
      rows:
        macaulay: [Macaulay convexity, C_mac = sum(t^2*R*exp(-t*delta))/P]
        variance: [Macaulay convexity from the variance of the payment times, C_mac = var_t + D_mac^2]
        dispersion: [Convexity at a given duration, More widely spread payments are more convex]
        curvature: [Curvature of the price in a nominal yield, P_yy = sum(t*((m*t+1)/m)*R*(1+y/m)^(-m*t-2))]
        falls-with-yield: [Convexity and the level of rates, Convexity falls as the yield rises]
        gains-more: [Convexity when rates fall, The more convex bond gains more]
        loses-less: [Convexity when rates rise, The more convex bond loses less]
        limit: [Convexity in the limit of continuous compounding, lim C = C_mac]
    - table: conversion
      location: Duration and convexity related
      rows:
        slope: [Slope in the force of interest from the annual one, dP/ddelta = P_y*exp(delta)]
        curvature: [Curvature in the force of interest, d2P/ddelta2 = P_yy*exp(2*delta) + P_y*exp(delta)]
        macaulay-convexity: [Macaulay convexity from the annual measures, C_mac = C*exp(2*delta) - D*exp(delta)]
        annual-duration: [Modified duration at an annual rate, D = D_mac*exp(-delta)]
        annual-convexity: [Convexity at an annual rate, C = (D_mac + C_mac)*exp(-2*delta)]
        nominal-duration: [Modified duration with m compoundings a year, D = D_mac*exp(-delta/m)]
        nominal-convexity: [Convexity with m compoundings a year, C = (D_mac/m + C_mac)*exp(-2*delta/m)]

  Effective measures:
    - table: effective
      location: Effective duration and convexity
      rows:
        slope: [Slope of the price from two prices, P_y = (P_up - P_down)/(2*dy)]
        curvature: [Curvature of the price from three prices, P_yy = (P_up + P_down - 2*P)/dy^2]
        duration: [Effective duration, D = -(P_up - P_down)/(P*2*dy)]
        macaulay-duration: [Effective duration when y is the force of interest, D_mac = -(P_up - P_down)/(P*2*dy)]
        convexity: [Effective convexity, C = (P_up + P_down - 2*P)/(dy^2*P)]
        macaulay-convexity: [Effective convexity when y is the force of interest, C_mac = (P_up + P_down - 2*P)/(dy^2*P)]
    - table: callable
      location: Effective duration and convexity, the callable bond
      rows:
        duration: [Effective duration of the callable bond, 4.45, years]
        convexity: [Effective convexity of the callable bond, 63, years²]
    - table: quoted
      location: Effective convexity, exercise
      rows:
        duration: ["Effective duration, left unevaluated", D = -(94.92 - 100)/(2*0.01*97.42)]
        convexity: ["Effective convexity, left unevaluated", C = (94.92 + 100 - 2*97.42)/(0.01^2*97.42)]

  Portfolios:
    - table: portfolio
      location: Portfolios, derivation
      rows:
        duration: [Duration of a portfolio, D = sum(P_k/P*D_k)]
        convexity: [Convexity of a portfolio, C = sum(P_k/P*C_k)]
        derivation: [First step towards the convexity of a portfolio, C = -P_yy/P]
      differences:
        derivation:
          verdict: misprint
          severity: detail
          explanation: >-
            The derivation starts with the minus sign that belongs to duration, although convexity
            has none. The sign is dropped in the last step, so the result is right.
    - table: two-bonds
      location: Portfolios, example
      columns: {price: [Price, yuan], macaulay: [Macaulay duration, years], modified: [Modified duration, years]}
      rows:
        first: [the coupon bond, 104.33, ~, 4.26]
        second: [the zero-coupon bond, 61.39, 10, 9.52]
        both: [both bonds together, 165.72, ~, 6.21]
    - table: mix
      location: Portfolios, exercise
      rows:
        zero-duration: [Macaulay duration of the zero-coupon bond, 5, years]
        perpetuity-price: [Price of the continuous perpetuity, P = 1/delta]
        perpetuity-slope: [Slope of the continuous perpetuity's price, dP/ddelta = -1/delta^2]
        perpetuity-duration: [Macaulay duration of the continuous perpetuity, 20, years]
        share: [Share invested in the zero-coupon bond, w = 2/3]

  Duration and convexity together:
    - table: taylor
      location: Duration, convexity and price
      rows:
        formula: [Relative change in price to second order, dP/P = -D*dy + C*dy^2/2]
        longer-gains-more: [Duration when rates fall, A longer duration means a larger rise in price]
        macaulay: [Macaulay duration of the 15-year bond, 7.7486, years]
        modified: [Modified duration of the 15-year bond, 6.9184, years]
        macaulay-convexity: [Macaulay convexity of the 15-year bond, 85.9193, years²]
        convexity: [Convexity of the 15-year bond, 74.6716, years²]
        change: [Change in the 15-year bond's price when its yield rises 50 bp, -3.3659, "%"]
      differences:
        convexity:
          verdict: unexplained
          severity: detail
          explanation: >-
            The printed value is too high by one in its last digit, and no other result is
            affected. We tried {tried} ways of rounding. Rounding the price to two decimals gives
            {replay}, but it would also change the Macaulay convexity that the slide prints, so we
            do not count it as the cause.

  Redington's immunization:
    - table: bonds
      location: Redington, example
      columns: {duration: [Macaulay duration, years], convexity: [Macaulay convexity, years²]}
      rows:
        debt: [the debt, 10, 100]
        a: [bond A, 7.6655, 68.7346]
        b: [bond B, 10, 126.4996]
        c: [bond C, 14.6361, 318.1085]
    - table: choice
      location: Redington, conditions and example
      rows:
        surplus-slope: [Slope of the surplus, dS/dy = -D_A*P_A + D_L*P_L]
        surplus-curvature: [Curvature of the surplus, d2S/dy2 = C_A*P_A - C_L*P_L]
        small-shifts: [What the three conditions give, A small change in the rate does not lower the surplus]
        debt: [Repayment of the loan, 1790.85, "10,000 yuan"]
        b-immunizes: [Bond B alone, Bond B meets the three conditions]
        share: [Share of bond A in the mix with C, 66.509, "%"]
        convexity: [Macaulay convexity of the mix of A and C, 152.31, years²]
        more-convex: [Convexity of the mix against bond B, The mix is the more convex]
        mix-is-better: [The mix against bond B, The mix has the larger surplus at nearby rates]
      differences:
        convexity:
          verdict: error
          severity: detail
          explanation: >-
            The method is right, but the sum that the slide writes out comes to {replay}. The
            printed value follows if the share of bond C was taken as 33.509% in place of 33.491%,
            with the decimals of bond A's share. That cause is a hypothesis, one of {tried}
            readings that we tried. The mix is more convex than bond B either way.

  Full immunization:
    - table: two-zeros
      location: Full immunization, first example
      rows:
        debt-value: [Present value of the debt, 7710865.79, yuan]
        assets-value: [Present value of the two zeros, 7710865.79, yuan]
        debt-duration: [Macaulay duration of the debt, 10, years]
        assets-duration: [Macaulay duration of the two zeros, 10, years]
        full: [The two zeros against the debt, The firm is fully immunized]
        redington: [Full immunization and Redington's, A fully immunized firm meets Redington's conditions]
        new-surplus: [Surplus when the rate doubles, 310540.99, yuan]
        never-loses: [Large changes in the rate, A large change raises the surplus too]
        surplus: [Surplus in the R listing, S = 6209213.23/(1+r)^5 + 16105100/(1+r)^15 - 20000000/(1+r)^10]
        listing: [The R listing, It plots the surplus against the rate]
      differences:
        listing:
          verdict: misprint
          severity: detail
          explanation: >-
            The listing stores the interest rates under the name r, but then plots x, which it
            never defines. The surplus that it computes is right.
    - id: two-zeros.weak-convexity
      location: Full immunization, the comparison with Redington's conditions
      description: Redington's third condition, as this one slide states it
      printed: The assets' convexity must be at least that of the liability
      explanation: >-
        This slide writes ≥ where all the others write >. It deals with a single liability, and
        there the two signs give the same protection. With several liabilities the strict sign is
        needed, since equal convexities can leave a loss.
    - table: two-dates
      location: Full immunization, exercise and last example
      rows:
        cash: [Amount in the money-market fund, 11094.67, $]
        zero: [Amount in the five-year zero, 7396.45, $]
        share: [Share invested at the earlier date, w = (t2 - t)/(t2 - t1)]

  Cash-flow matching:
    - id: matching-is-riskless
      location: Cash-flow matching, properties
      description: Risk of an exact match
      printed: No change in rates moves the surplus
    - table: first-match
      location: Cash-flow matching, first example
      columns: {year-1: Year 1, year-2: Year 2, units: Units bought}
      rows:
        asset-1: [asset 1, ~, ~, 2]
        left-1: [owed after asset 1, 900, 900, ~]
        asset-2: [asset 2, ~, ~, 3]
        left-2: [owed after asset 2, 600, ~, ~]
        asset-3: [asset 3, ~, ~, 3]
    - table: second-match
      location: Cash-flow matching, second example
      columns: {year-1: Year 1, year-2: Year 2, year-3: Year 3, year-4: Year 4, year-5: Year 5, units: Units bought}
      rows:
        bond-5: [the five-year bonds, 250, 250, 250, 250, 5250, 50]
        left-1: [owed after the five-year bonds, 3840, 6540, 3300, 36300, 0, ~]
        bond-4: [the four-year bonds, 3300, 3300, 3300, 36300, 0, 330]
        left-2: [owed after the four-year bonds, 540, 3240, 0, 0, 0, ~]
        bond-2: [the two-year bonds, 540, 3240, 0, 0, 0, 27]
