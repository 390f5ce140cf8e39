# Immunity lasts exactly tau.
compartments: {S: 0.99, I: 0.01, R: 0}
infected: [I]
parameters: {beta: 3, gamma: 1, tau: 5}
flows:
  - S -> I: beta*S*I
  - I -> R: gamma*I
  - R -> S: gamma*I(t - tau)
