about: SIRS whose incidence grows faster than the infected, with folds and cycles
compartments: {S: 1, I: 0.01, R: 0}
infected: [I]
parameters: {mu: 0.01, beta: 0.8, gamma: 1, omega: 0.05, v: 200}
equations:
  S: mu - mu*S - beta*S*I*(1 + v*I) + omega*R
  I: beta*S*I*(1 + v*I) - (mu + gamma)*I
  R: gamma*I - (mu + omega)*R
