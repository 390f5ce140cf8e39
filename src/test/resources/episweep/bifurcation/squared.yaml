# SIRS with the incidence k*S*I^2/(1 + a*I^2) of Ruan and Wang (2003). R0 is 0, so no branch meets the disease-free one.
compartments: {S: N - 1, I: 1, R: 0}
infected: [I]
parameters: {N: 10, k: 1, a: 0.1, d: 0.1, gamma: 1, nu: 0.1}
flows:
  - -> S: d*N
  - S -> I: k*S*I^2/(1 + a*I^2)
  - I -> R: gamma*I
  - R -> S: nu*R
  - S ->: d*S
  - I ->: d*I
  - R ->: d*R
