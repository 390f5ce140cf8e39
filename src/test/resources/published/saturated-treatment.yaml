# The tutorial's model, in which hospitals fill up.
# new_infections: {I: beta*S*I/(1 + k*I)}
model:
  source: after Zhang and Liu (2008)
  compartments: {S: 0.99, I: 0.01, R: 0}
  infected: [I]
  parameters: {A: 0.01, d: 0.01, beta: 0.4, k: 1, gamma: 0.03, epsilon: 0.01, r: 0.2, alpha: 80}
  equations:
    dS/dt: A - d*S - beta*S*I/(1 + k*I)
    dI/dt: beta*S*I/(1 + k*I) - (d + gamma + epsilon)*I - r*I/(1 + alpha*I)
    dR/dt: gamma*I + r*I/(1 + alpha*I) - d*R
sweep:
  alpha: [0, 20, 50, 80]
  beta: {from: 0.12, to: 0.4, step: 0.02}
time: 3000
