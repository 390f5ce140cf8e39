# HIV in a growing population. Only a share epsilon of the children of the infected is born healthy and survives.
# new_infections: {Y: beta*X*Y/N}
model:
  source: after May, Anderson and McLean (1988)
  compartments: {X: 1000000, Y: 100}
  infected: [Y]
  parameters: {nu: 0.05, mu: 0.02, alpha: 0.07, epsilon: 0.5, beta: 0.2}
  define: {N: X + Y}
  equations:
    X: nu*(N - (1 - epsilon)*Y) - mu*X - beta*X*Y/N
    Y: beta*X*Y/N - (mu + alpha)*Y
sweep:
  alpha: [0.01, 0.07, 0.125]
  beta: {from: 0.021, to: 0.371, step: 0.025}
time: 100
