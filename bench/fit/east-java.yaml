# Confirmed cases in East Java, with transmission that changes twice. compare.py puts the counts beside this file.
model:
  start: 2021-05-01
  compartments: {S: 40878789 - 2*E0, E: E0, I: E0, R: 0}
  infected: [E, I]
  parameters: {E0: 10000, may: 0.2, june: 0.3, july: 0.2, k: 10}
  series:
    beta: {times: [2021-05-01, 2021-06-01, 2021-07-12], values: [may, june, july]}
  flows:
    - S -> E: beta*S*I/40878789
    - E -> I: 0.2*E
    - I -> R: 0.2*I
fit:
  data: {file: counts.csv, time: date}
  observe:
    confirmed: {integral: 0.1*0.2*E, cumulative: true, noise: negative_binomial, size: k}
  estimate: {E0: [100, 1e6], may: [0.01, 2], june: [0.01, 2], july: [0.01, 2], k: [0.1, 1000]}
time: 0
report: false
