model:
  compartments: {S: 0.99, E: 0, I: 0.01, R: 0}
  infected: [E, I]
  parameters: {beta: 0.3, sigma: 1e5, gamma: 0.1, omega: 0.01}
  flows:
    - S -> E: beta*S*I
    - E -> I: sigma*E
    - I -> R: gamma*I
    - R -> S: omega*R
sweep:
  beta: {from: 0.15, to: 1, points: 100}
  sigma: {from: 1e3, to: 1e5, points: 50, scale: log}
time: 365
