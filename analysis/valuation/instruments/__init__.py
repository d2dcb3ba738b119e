"""Bonds, bills and loans: from their terms to their payments, prices and yields.

Read the modules in this order. `conventions` and `day_counts` hold each market's rules. `terms`
checks what an instrument promises, `schedules` finds where today lies among its coupon dates, and
`payments` lists what it will pay. `kinds` takes swaps and deposits apart into plain bonds and
loans, and `legs` lists those. `model` joins all these for many instruments at once, and `single`
does the same for one.
"""
