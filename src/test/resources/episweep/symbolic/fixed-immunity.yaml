about: SIRS in which immunity lasts exactly tau
compartments: {S: 0.99, I: 0.01, R: 0}
infected: [I]
parameters: {beta: 0.3, gamma: 0.2, tau: 10}
equations:
  S: -beta*S*I + gamma*I(t - tau)
  I: beta*S*I - gamma*I
  R: gamma*I - gamma*I(t - tau)
