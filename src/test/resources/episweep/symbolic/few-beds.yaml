about: SIR with treatment that saturates, which bifurcates backward
compartments: {S: 10, I: 1, R: 0}
infected: [I]
parameters: {A: 1, mu: 0.1, beta: 0.1, gamma: 0.1, r: 1, a: 10}
equations:
  S: A - mu*S - beta*S*I
  I: beta*S*I - (mu + gamma)*I - r*I/(1 + a*I)
  R: gamma*I + r*I/(1 + a*I) - mu*R
