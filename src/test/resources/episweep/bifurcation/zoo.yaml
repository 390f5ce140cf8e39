# Reinfection, a leaky vaccine, saturated treatment, superlinear contact and staged immunity, all at once.
compartments: {S: N - 1, V: 0, E: 0, I: 1, R1: 0, R2: 0, D: 0}
infected: [E, I]
parameters:
  {N: 1000, beta: 1, mu: 0.01, v: 0, phi: 0.1, sigma: 0.1, p: 0, k: 1, gamma: 0.2, r: 0, a: 100, w: 0.01, d: 0.01}
define:
  force: beta*I/N*(1 + v*I/N)
flows:
  - -> S: mu*N
  - S -> V: phi*S
  - S -> E: force*S
  - V -> E: sigma*force*V
  - E -> I: k*E + p*force*E
  - I -> R1: gamma*I + r*I/(1 + a*I/N)
  - I -> D: d*I
  - R1 -> R2: w*R1
  - R2 -> S: w*R2
  - S ->: mu*S
  - V ->: mu*V
  - E ->: mu*E
  - I ->: mu*I
  - R1 ->: mu*R1
  - R2 ->: mu*R2
