compartments: {S: 999, I: 1, R: 0}
infected: [I]
parameters: {beta: 0.25, gamma: 0.1, omega: 0.01}
define: {N: S + I + R}
equations:
  S: omega*R - beta*S*I/N
  I: beta*S*I/N - gamma*I
  R: gamma*I - omega*R
