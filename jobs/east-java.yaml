# yaml-language-server: $schema=../schemas/job.schema.json
# Fits the SEIHR model of Nisa' (2022) to that study's own counts, and sweeps its controls over draws from the fit.
# The model is in shares of the population N, and has no treatment or vaccination until the sweep turns them on.
# data/README.md credits the counts, and docs/studies.md says what the fit finds.
model: seihr
start: 2021-05-01
parameters: {N: 40878789, k_confirmed: 10, k_recovered: 10, k_died: 10, k_hospital: 10}
set: {S: 0.9964, R: 0.0033}
fit:
  data: {file: ../data/east-java-2021.csv, time: date}
  observe:
    confirmed: {integral: N*(gamma + tau)*E, cumulative: true, noise: negative_binomial, size: k_confirmed}
    recovered: {integral: N*(alpha*I + beta*H), cumulative: true, noise: negative_binomial, size: k_recovered}
    died: {integral: N*(muI*I + muH*H), cumulative: true, noise: negative_binomial, size: k_died}
    in_hospital: {value: N*H, noise: negative_binomial, size: k_hospital}
  estimate:
    epsilon: [0.001, 2]
    gamma: [0.001, 1]
    tau: [0.0001, 1]
    alpha: [0.001, 1]
    beta: [0.001, 1]
    muI: [0.0001, 1]
    muH: [0.0001, 1]
    E: [1e-6, 0.05]
    I: [1e-6, 0.01]
    H: [1e-6, 0.001]
    k_confirmed: [0.5, 500]
    k_recovered: [0.5, 500]
    k_died: [0.5, 500]
    k_hospital: [0.5, 500]
  draws: 400
# What each control would have done, had it begun on the first day.
sweep:
  theta1: [0, 0.7]
  theta2: [0, 0.24]
  theta3: [0, 0.005, 0.02]
time: 2021-07-26
outputs:
  confirmed: {integral: N*(gamma + tau)*E}
  deaths: {integral: N*(muI*I + muH*H)}
  peak_hospital: {peak: N*H}
statistics: {outputs: [confirmed, deaths, peak_hospital]}
