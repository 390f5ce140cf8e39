# Influenza in a boarding school, 1978. compare.py puts the counts beside this file.
model:
  start: 1978-01-21
  compartments: {S: 762, I: 1, R: 0}
  infected: [I]
  parameters: {beta: 1, gamma: 1, k: 10}
  flows:
    - S -> I: beta*S*I/763
    - I -> R: gamma*I
fit:
  data: {file: counts.csv, time: date}
  observe:
    in_bed: {value: I, noise: negative_binomial, size: k}
  estimate: {beta: [0.1, 10], gamma: [0.05, 5], k: [0.1, 1000]}
time: 0
report: false
