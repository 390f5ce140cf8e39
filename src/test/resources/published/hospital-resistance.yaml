# Patients are admitted with sensitive bacteria, so carriage never ends. Resistant ones persist if the first drug is used enough.
# Whether an admission is a new infection is a matter of reading.
# new_infections: {S: beta*S*X, R: beta*(1 - c)*R*X}
# new_infections: {S: beta*S*X + m*mu, R: beta*(1 - c)*R*X}
model:
  source: after Lipsitch, Bergstrom and Levin (2000)
  compartments: {S: 0.4, R: 0.05, X: 0.55}
  infected: [S, R]
  parameters: {beta: 1, c: 0.05, mu: 0.1, gamma: 1/30, m: 0.75, tau1: 0.2, tau2: 0.1}
  equations:
    dS/dt: m*mu + beta*S*X - (tau1 + tau2 + gamma + mu)*S
    dR/dt: beta*(1 - c)*R*X - (mu + tau2 + gamma)*R
    dX/dt: (1 - m)*mu + (tau1 + tau2 + gamma)*S + (tau2 + gamma)*R - beta*S*X - beta*(1 - c)*R*X - mu*X
sweep:
  tau2: [0, 0.1, 0.3, 0.9]
  tau1: {from: 0, to: 0.5, step: 0.05}
time: 600
