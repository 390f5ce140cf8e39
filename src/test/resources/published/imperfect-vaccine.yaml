# SIRS in head counts with a leaky, waning vaccine that is given at birth and later.
# new_infections: {I: beta*(S + sigma*V)*I/N}
model:
  source: after Arino, McCluskey and van den Driessche (2003)
  compartments: {S: 3000, I: 2000, R: 0, V: 5000}
  infected: [I]
  parameters: {d: 1/(75*365), alpha: 0.9, beta: 0.4, gamma: 1/21, nu: 1/31, phi: 0.05, theta: 1/(5*365), sigma: 0.09}
  define: {N: S + I + R + V}
  flows:
    - -> S: (1 - alpha)*d*N
    - -> V: alpha*d*N
    - S -> I: beta*S*I/N
    - V -> I: sigma*beta*V*I/N
    - S -> V: phi*S
    - V -> S: theta*V
    - I -> R: gamma*I
    - R -> S: nu*R
    - S ->: d*S
    - I ->: d*I
    - R ->: d*R
    - V ->: d*V
sweep:
  beta: [0.25, 0.4, 0.6]
  sigma: {from: 0.01, to: 0.22, step: 0.015}
time: 3000
