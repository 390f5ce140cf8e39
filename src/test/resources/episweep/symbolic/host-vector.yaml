compartments: {S: 9999, I: 1, R: 0, X: 30000, Y: 0}
infected: [I, Y]
count: [I]
parameters: {bites: 0.3, gamma: 0.14, mu: 0.001, nu: 0.1}
flows:
  - -> S: mu*10000
  - -> X: nu*30000
  - S -> I: 0.4*bites*Y*S/10000
  - X -> Y: 0.4*bites*X*I/10000
  - I -> R: gamma*I
  - S ->: mu*S
  - I ->: mu*I
  - R ->: mu*R
  - X ->: nu*X
  - Y ->: nu*Y
