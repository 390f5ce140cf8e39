# Measles in a town, in years, with iota infectious visitors present at any time.
# new_infections: {E: beta*(I + iota)*S/N}
model:
  source: after He, Ionides and King (2010)
  compartments: {S: 6000, E: 20, I: 20, R: 93960}
  infected: [E, I]
  parameters: {N: 100000, beta: 1000, iota: 1, sigma: 45, gamma: 73, mu: 0.02}
  flows:
    - -> S: mu*N
    - S -> E: beta*(I + iota)*S/N
    - E -> I: sigma*E
    - I -> R: gamma*I
    - S ->: mu*S
    - E ->: mu*E
    - I ->: mu*I
    - R ->: mu*R
sweep:
  iota: [0, 0.001, 0.1, 3]
  beta: [20, 50, 70, 80, 120, 200, 400, 700, 1000, 1400]
time: 30
