# Immunity only lowers susceptibility, so prevalence jumps by orders of magnitude where R0 passes 1/sigma.
# The recovered are 1 - S - I.
# new_infections: {I: beta*I*(S + sigma*(1 - S - I))}
model:
  source: after Gomes, White and Medley (2004)
  compartments: {S: 0.99, I: 0.01}
  infected: [I]
  parameters: {beta: 3, sigma: 0.25, e: 0.0012, v: 0}
  equations:
    S: (1 - v)*e - beta*I*S - e*S
    I: beta*I*(S + sigma*(1 - S - I)) - I
sweep:
  v: [0, 0.5, 0.9]
  beta: {from: 0.7, to: 6.3, step: 0.4}
time: 2000
