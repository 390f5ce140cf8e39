about: Tuberculosis with exogenous reinfection, which bifurcates backward
compartments: {S: 1, E: 0, I: 0.01, R: 0}
infected: [E, I]
parameters: {mu: 0.02, beta: 8, k: 0.005, r: 2, p: 0.4}
flows:
  - -> S: mu
  - S -> E: beta*S*I
  - E -> I: k*E + p*beta*E*I
  - I -> R: r*I
  - S ->: mu*S
  - E ->: mu*E
  - I ->: mu*I
  - R ->: mu*R
