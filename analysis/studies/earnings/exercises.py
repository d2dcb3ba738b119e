"""The chapter's exercises, their answers, and the mistakes that students usually make in them."""

from typing import Any

import numpy as np

from analysis.portfolios import BankingBook, BankRisk, bank_risk
from analysis.studies.answers import DECIMAL, MONEY, YEARS, Answer
from analysis.studies.earnings.inputs import Inputs
from analysis.studies.inputs import Draw
from analysis.valuation import CONTINUOUS, Rate, shock_sizes


def drawn(draw: Draw) -> dict[str, Any]:
    """The parameters of one student's homework, where they differ from the published ones."""
    return {"currency": f"{draw(150, 300, 1):g}/300/225"}


def income_from_the_gap(inputs: Inputs) -> Answer:
    loans, rise = inputs.vary("floating loans", 320, 260, 380, 5), _rise(inputs)
    return Answer(
        rise * (0.75 * loans - 350 - 0.25 * 500),
        {
            "That counts a whole year for each item. Count only the time after it reprices.": (
                rise * (loans - 850)
            ),
            "You weighted by the time before repricing. Use the rest of the year.": (
                rise * (0.25 * loans - 0.75 * 500)
            ),
            "The three-year loans do not reprice within the year, so leave them out.": (
                rise * (0.75 * loans - 475 - 2 * 600)
            ),
        },
        hint="Use equation (2), and count the liabilities as negative.",
        question=f"""
            A bank has floating-rate loans of {loans:g}, whose rate is next reset in three months,
            and loans of 600 whose rate is fixed for three more years. It owes 350 overnight, and
            500 on deposits that mature in nine months. All rates rise by {1e4 * rise:g} bp, and
            each item takes the whole rise when it reprices. By how much does the coming year's net
            interest income change? A fall is a negative change.
        """,
        unit=MONEY,
        calculator=True,
        given={"loans": loans},
    )


def steady_income(inputs: Inputs) -> Answer:
    term, rise = inputs.vary("term deposits", 25, 15, 40, 1), _rise(inputs)
    on_loan, on_deposits = -np.expm1(-8 * rise), -np.expm1(-2 * rise)
    loss = (term + 10) * on_loan - term * on_deposits
    return Answer(
        loss / 10,
        {
            "The capital does not reprice either, so the fixed-rate loan must be larger by 10.": (
                term * (on_loan - on_deposits) / 10
            ),
            "That is the loss on the loan alone. The two-year deposits offset some of it.": (
                (term + 10) * on_loan / 10
            ),
            "That is the loss in money. Divide it by the capital of 10.": loss,
            "That is the prediction from duration. Use the exponential.": (
                rise * (8 * (term + 10) - 2 * term) / 10
            ),
        },
        hint="First make the overnight assets equal to the overnight deposits.",
        meaning="A steady income this year does not mean a steady value.",
        question=rf"""
            A bank has assets of 100 and capital of 10. It owes {term:g} on two-year deposits, and
            the other {90 - term:g} overnight. It divides its assets between overnight loans and an
            eight-year loan, so that a parallel shock does not change this year's income. All rates
            then rise by {1e4 * rise:g} bp. What share of its capital does it lose in value? The
            amounts are present values, and each item is repaid in one sum, so that its value is
            multiplied by $e^{{-\Delta z\,t}}$. Give the loss as a positive number.
        """,
        unit=DECIMAL,
        calculator=True,
        given={"term": term},
    )


def highest_beta(inputs: Inputs) -> Answer:
    overnight = inputs.vary("overnight loans", 24, 21, 32, 0.5)
    stable = inputs.vary("stable share", 0.85, 0.75, 0.95, 0.01)
    core = 1 - (overnight + 0.5 / 0.02) / 90
    return Answer(
        1 - core / stable,
        {
            "That treats all the deposits as stable. Only the stable share can be core.": 1 - core,
            "That is one minus the beta.": core / stable,
            "That is the smallest core share. Now find the beta that gives it.": core,
            "That allows no fall in income. The test allows 5% of the capital.": (
                1 - (1 - overnight / 90) / stable
            ),
        },
        hint="Find how much may reprice overnight, and then solve equation (5) for the beta.",
        question=f"""
            A bank has capital of 10 and demand deposits of 90, of which {stable:.0%} are stable. It
            lends {overnight:g} overnight, and the rest at rates that are fixed for over a year.
            Suppose that none of the core runs off within the year, and that the other deposits
            reprice at once. What is the highest deposit beta at which a rise of 200 bp cuts the
            year's income by no more than 5% of the capital?
        """,
        unit=DECIMAL,
        calculator=True,
        given={"overnight": overnight, "stable": stable},
    )


def floor_on_deposits(inputs: Inputs) -> Answer:
    loans = inputs.vary("loans above the floor", 450, 400, 490, 5)
    paid = inputs.vary("deposit rate", 0.004, 0.002, 0.007, 0.0005)
    return Answer(
        -0.02 * loans + paid * 700,
        {
            "That takes the deposit rate below zero. It can fall only as far as zero.": (
                -0.02 * (loans - 700)
            ),
            "That is the loans alone. The bank still saves the interest that it now pays.": (
                -0.02 * loans
            ),
            "That is the effect of a rise in rates.": 0.02 * (loans - 700),
        },
        hint="Work out separately how far the rate on each side can fall.",
        meaning="This bank loses income whether rates rise or fall by 200 bp.",
        question=f"""
            A bank lends {loans:g} overnight at 3%. It owes 700 on demand deposits that pay
            {paid:.2%} and have no core. Nothing else reprices within the year. Market rates fall by
            200 bp, but the bank cannot pay its depositors less than zero. By how much does the
            year's net interest income change? A fall is a negative change.
        """,
        unit=MONEY,
        calculator=True,
        given={"loans": loans, "paid": paid},
    )


def slower_prepayment(inputs: Inputs) -> Answer:
    cpr = inputs.vary("prepayment", 0.15, 0.08, 0.3, 0.005)

    def life(speed: float) -> float:
        return (1 - (1 - speed) ** 4) / speed

    return Answer(
        life(0.8 * cpr),
        {
            "That is the life before the shock. Apply the multiplier first.": life(cpr),
            "When rates rise, prepayment slows. The multiplier is 0.8.": life(1.2 * cpr),
            "Each year's prepayment is a share of what is still owed, not of the first 100.": (
                4 - 6 * 0.8 * cpr
            ),
        },
        hint="List the principal that is repaid in each year, and weight each date by it.",
        question=f"""
            Borrowers owe 100 on four-year loans. By their contracts they pay only interest until
            the end. At the end of each year they prepay {cpr:.1%} of what they still owe. Rates now
            rise, and that rate of prepayment is multiplied by 0.8. What is the loans' average life
            after the rise?
        """,
        unit=YEARS,
        calculator=True,
        given={"cpr": cpr},
    )


def core_as_a_hedge(inputs: Inputs) -> Answer:
    life, rise = inputs.vary("life of the core", 4, 2, 5, 0.25), _rise(inputs)

    def gain(years: float, rate: float = 0.01) -> float:
        core = _accounts(face=100, coupon_rate=rate, core_share=1, core_years=years)
        return _risk(inputs, core).shocks["parallel_up"]

    return Answer(
        gain(life),
        {
            "That multiplies the shock by the average life. Discount each payment instead.": (
                100 * rise * life
            ),
            "You left out the interest that the bank pays on the core.": gain(life, rate=0),
            "That runs the core off within its average life. It takes about twice as long.": (
                gain((12 * life + 1) / 24)
            ),
        },
        hint="Value the monthly payments at both rates. A debt that loses value is a gain.",
        question=f"""
            A bank has core deposits of 100, on which it pays 1% a year, in monthly parts. They have
            an average life of {life:g} years, and so they run off in {24 * life - 1:g} equal
            monthly parts. All zero rates are 4%, compounded continuously, and then they rise by
            {1e4 * rise:g} bp. How much do these deposits add to the change in the bank's EVE?
        """,
        unit=MONEY,
        given={"life": life},
    )


def whole_bank(inputs: Inputs) -> Answer:
    beta = inputs.vary("beta", 0.35, 0.2, 0.44, 0.01)
    loans = {"face": 1000, "coupon_rate": 0.045, "years": 15, "frequency": 12, "repayment": "level"}

    def loss(cpr: float = 0.08, beta: float = beta) -> float:
        accounts = _accounts(face=900, coupon_rate=0.01, beta=beta, core_years=3)
        return _risk(inputs, loans | {"prepayment": cpr}, accounts).outlier_test(100).share_of_tier1

    return Answer(
        loss(),
        {
            "That is the loss by the contracts alone. Count what the customers do.": loss(0, 1),
            "You left out the prepayment.": loss(cpr=0),
            "You used the beta as the core share. The core share is one minus the beta.": (
                loss(beta=1 - beta)
            ),
        },
        hint="Build the bank with BankingBook.of_rows, and pass it to bank_risk.",
        question=f"""
            A bank has 1,000 of 15-year mortgages at 4.5%, with level monthly payments and a CPR of
            8%. It owes 900 on demand deposits that pay 1%. They are all stable, their beta is
            {beta:g}, and their core has an average life of three years. Its Tier 1 capital is 100,
            and all zero rates are 4%, compounded continuously. Use the shocks
            `"{inputs.currency}"`, with Basel's multipliers and without its caps. What is the bank's
            worst loss of value, as a share of its capital? Give the loss as a positive number.
        """,
        unit=DECIMAL,
        given={"beta": beta},
    )


def _rise(inputs: Inputs) -> float:
    return shock_sizes(inputs.currency).parallel / 10_000


def _accounts(**terms: float) -> dict[str, Any]:
    return {"side": "liability", **terms}


def _risk(inputs: Inputs, *rows: dict[str, Any]) -> BankRisk:
    return bank_risk(BankingBook.of_rows(rows), Rate(0.04, CONTINUOUS), inputs.currency)


EXERCISES = [
    income_from_the_gap,
    steady_income,
    highest_beta,
    floor_on_deposits,
    slower_prepayment,
    core_as_a_hedge,
    whole_bank,
]
