format: 1
name: the reference prices of the Japan Securities Dealers Association
recognise:
  first row: ['\d{8}', '\d\d?', '\d{5,9}', '.*[^\d.].*', '\d{8}', '[\d.]+', '-?[\d.]+', '[\d.]+']
header: [date, class code, code, name, maturity date, coupon (%), yield (%), clean price,
  column 9, column 10, column 11, column 12, column 13, column 14, column 15, column 16,
  column 17, column 18, column 19, column 20, column 21, column 22, column 23,
  column 24, column 25, column 26, column 27, column 28, column 29]
columns:  # nines stand for no figure
  coupon: {heading: coupon (%), means: {'99.999': ''}}
  yield: {heading: yield (%), means: {'999.999': ''}}
  clean price: {heading: clean price, means: {'999.99': ''}}
