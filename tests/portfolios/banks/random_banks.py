"""Made-up banks that hold every kind of position."""

import datetime
import random

TODAY = datetime.date(2023, 12, 15)


def random_bank(seed, dated):
    """Rows for `BankingBook.of_rows`."""
    draw = random.Random(seed)

    def share(most):
        return round(draw.uniform(0, most), 4)

    def term(most_years, **terms):
        months = draw.randint(1, 12 * most_years)
        life = {"years": draw.choice([months / 12, round(months / 12.3, 2)])}
        if dated:
            year, month = divmod(TODAY.month - 1 + months, 12)
            maturity = datetime.date(TODAY.year + year, month + 1, draw.choice([1, 15, 28]))
            life = {"maturity": maturity, "settlement": TODAY, "day_count": "actual/365"}
        return {"frequency": draw.choice([1, 2, 4, 12]), **life, **terms}

    def account(**terms):
        years = draw.randint(2, 90) / 12
        return {"side": "liability", "coupon_rate": share(0.03), "core_years": years, **terms}

    rows = [
        term(20, repayment="level", prepayment=share(0.2), discount_spread=share(0.02)),
        term(8, repayment="level", prepayment=0.9),
        term(30, repayment="equal principal", prepayment=share(0.2)),
        term(10, prepayment=share(0.1)),
        term(30),
        term(6, margin=share(0.03)),
        term(6, margin=0, coupon_rate=None),
        term(4, side="liability", early_redemption=share(0.2), discount_spread=share(0.01)),
        term(2, side="liability", early_redemption=0.9),
        term(5, side="liability", margin=share(0.01), coupon_rate=None),
        term(15, direction="pay fixed", floating_frequency=4, current_fixing=share(0.05)),
        term(10, direction="receive fixed", margin=share(0.005)),
        account(core_share=share(1)),
        account(beta=share(1), deposit_class="wholesale"),
        account(stable_share=share(1), beta=share(0.3), deposit_class="retail"),
    ]
    return [
        {"name": f"Row {n}", "face": draw.randint(50, 900), "coupon_rate": 0.01 + share(0.06)} | row
        for n, row in enumerate(rows)
    ]
