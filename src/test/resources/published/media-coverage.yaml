# SEI with logistic growth, in which reports of cases lower the contact rate by the factor exp(-m·I).
# new_infections: {E: mu*exp(-m*I)*S*I}
model:
  source: after Cui, Sun and Zhu (2008)
  compartments: {S: 5000000, E: 100, I: 100}
  infected: [E, I]
  parameters: {b: 0.05, K: 5000000, mu: 0.00000002, m: 0.000001, c: 0.1, d: 0.001, gamma: 0.05}
  equations:
    dS/dt: b*S*(1 - S/K) - mu*exp(-m*I)*S*I
    dE/dt: mu*exp(-m*I)*S*I - (c + d)*E
    dI/dt: c*E - gamma*I
sweep:
  m: [0, 0.0000003, 0.000002, 0.00002]
  mu: [5.0e-9, 9.0e-9, 1.2e-8, 2.0e-8, 3.0e-8, 4.0e-8, 6.0e-8, 8.0e-8, 1.2e-7, 1.8e-7, 2.5e-7]
time: 2000
