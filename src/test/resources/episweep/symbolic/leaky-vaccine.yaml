compartments: {S: 0.5, V: 0, I: 0.5}
infected: [I]
parameters: {beta: 5, mu: 0.01, c: 1, theta: 0.02, phi: 0.5, sigma: 0.1}
flows:
  - -> S: mu
  - S -> V: phi*S
  - V -> S: theta*V
  - S -> I: beta*S*I
  - V -> I: sigma*beta*V*I
  - I -> S: c*I
  - S ->: mu*S
  - V ->: mu*V
  - I ->: mu*I
