# The force of infection falls again when cases are many, because people take care.
# new_infections: {I: k*S*I/(1 + alpha*I^2)}
model:
  source: after Xiao and Ruan (2007)
  compartments: {S: 4, I: 1, R: 0}
  infected: [I]
  parameters: {b: 1, d: 0.2, k: 0.2, alpha: 4, gamma: 0.3, mu: 0.15}
  flows:
    - -> S: b
    - S -> I: k*S*I/(1 + alpha*I^2)
    - I -> R: mu*I
    - R -> S: gamma*R
    - S ->: d*S
    - I ->: d*I
    - R ->: d*R
sweep:
  alpha: [0, 4, 400]
  k: {from: 0.01, to: 0.29, step: 0.02}
time: 300
