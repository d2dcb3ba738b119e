# Our own choices. Nothing here is fitted to a figure for 2022.
parameters:
  core_cap: 0.5  # Basel's caps for wholesale deposits
  core_years: 4
  edition: 2016
  balance_sheet: null
  as_of: null
  tier1: null

# SVB Financial Group, Forms 10-K for 2021 and 2022. Money is in millions of dollars. Each row has
# the figure for the end of 2021 and then for the end of 2022, or null if it was not disclosed.
figures:
  # Read from the filings by a model.
  first_hand:
    afs_duration: [3.5, 3.6]
    afs_duration_with_swaps: [2.4, 3.6]
    htm_duration: [4.1, 6.2]
    net_interest_income: [3179, 4485]
    income_up_100: [0.109, 0.018]
    income_up_200: [0.229, 0.035]
    beta: [0.6, 0.7]  # of interest-bearing deposits only; the second is "about 70%"
    swaps: [10700, 550]  # the notional of those that hedge the securities
  # From one public extraction of the filings, soham-parundekar/svb-interest-rate-and-run-risk.
  second_hand:
    total_assets: [211478, 211793]
    cash: [14619, 13803]
    afs_cost: [27370, 28602]
    afs_value: [27221, 26069]
    afs_yield: [0.0117, 0.0156]
    htm_cost: [98202, 91327]
    htm_value: [97227, 76169]
    htm_yield: [0.0164, 0.0166]
    htm_mortgage_share: [0.914, 0.906]
    loans: [66276, 74250]
    variable_share: [0.912, 0.921]
    deposits_without_interest: [125851, 80753]
    deposits_with_interest: [63352, 92356]
    uninsured_deposits: [166000, 151500]  # in US offices
    short_term_borrowings: [121, 13565]
    long_term_debt: [2570, 5370]
    equity: [16236, 16004]
    tier1: [16205, 17504]
    eve: [20672, null]
    eve_up_100: [-2873, null]
    eve_up_200: [-5722, null]
    eve_down_100: [1232, null]
    eve_down_200: [636, null]
    securities_sold: [null, 9500]  # during the year
    securities_bought: [null, 12700]

# US Treasury par yields in per cent, on 2021-12-31 and 2022-12-30. We count them as second-hand.
treasury:
  months: [1, 3, 6, 12, 24, 36, 60, 84, 120, 240, 360]
  par_yields:
    - [0.06, 0.06, 0.19, 0.39, 0.73, 0.97, 1.26, 1.44, 1.52, 1.94, 1.90]
    - [4.12, 4.42, 4.76, 4.73, 4.41, 4.22, 3.99, 3.96, 3.88, 4.14, 3.97]
