# Immunity that exposure boosts (Lavine, King and Bjornstad, 2011). Past the second Hopf point a cycle lives on beside the stable equilibrium.
model:
  compartments: {S: 0.07, I: 0.002, R: 0.8, W: 0.128}
  infected: [I]
  parameters: {beta: 260, gamma: 17, mu: 1/80, kappa: 0.1, boost: 3}
  flows:
    - -> S: mu
    - S -> I: beta*S*I
    - I -> R: gamma*I
    - R -> W: 2*kappa*R
    - W -> S: 2*kappa*W
    - W -> R: boost*beta*W*I
    - S ->: mu*S
    - I ->: mu*I
    - R ->: mu*R
    - W ->: mu*W
sweep:
  boost: {from: 1, to: 21, points: 6}
cycles: true
time: 0
