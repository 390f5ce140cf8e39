compartments: {S: 0.999, I: 0.001, R1: 0, R2: 0, R3: 0}
infected: [I]
parameters: {beta: 1.1, gamma: 1, k: 0.005}
flows:
  - S -> I: beta*S*I
  - I -> R1: gamma*I
  - R1 -> R2: k*R1
  - R2 -> R3: k*R2
  - R3 -> S: k*R3
