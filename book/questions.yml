# The question that each chapter answers. The front page shows it under the chapter's title.
primer: What is a future payment worth today?
chen: How far does a bond's price move when its yield changes?
meng: Which bonds will protect a debt from changes in rates?
yang-cheng: How can a bank stay protected when the yield curve changes its shape?
loan-oas: What does the borrower's right to repay early cost the lender?
wang-zhang: How should a bank manage mortgages whose payments depend on rates?
history: Would these methods have worked in the past?
supervisor: Would the two banks pass today's regulatory test?
price-list: How do we get from quoted prices to a portfolio that pays pensions?
earnings: What do interest rates do to a bank's income, and how much depends on its customers?
hedging: How can a bank keep its loans and be rid of their interest-rate risk?
svb: Could these methods have seen the danger at a real bank?
