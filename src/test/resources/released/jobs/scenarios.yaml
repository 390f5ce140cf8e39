model: mers
set: {S1: 0.99, S2: 0, E: 0, I1: 0.01, I2: 0}
table: ../data/scenarios.csv
sweep:
  beta: {from: 0.05, to: 2, points: 3}
time: 365
outputs:
  peak_infectious: {peak: I1 + I2}
  days_ill: {integral: I1 + I2}
