compartments: {S: 0.99, I: 0.01, R: 0}
infected: [I]
parameters: {beta: 0.5, gamma: 0.25}
flows:
  - S -> I: beta*S*I
  - I -> R: gamma*I
