# Parents copy each other's choice to vaccinate, which pays only while the disease is common. x is the share who do.
# new_infections: {I: beta*S*I}
model:
  source: after Bauch (2005)
  compartments: {S: 0.1, I: 0.001, x: 0.5}
  infected: [I]
  parameters: {mu: 0.001, beta: 1, gamma: 0.1, kappa: 0.001, omega: 1000}
  equations:
    dS/dt: mu*(1 - x) - beta*S*I - mu*S
    dI/dt: beta*S*I - gamma*I - mu*I
    dx/dt: kappa*x*(1 - x)*(-1 + omega*I)
sweep:
  kappa: [0.0001, 0.0003, 0.001]
  omega: [30, 60, 100, 130, 170, 220, 300, 400, 550, 750, 1000, 1500, 2200, 3000]
time: 6000
