# A disease that passes both from person to person and through water.
# new_infections: {I: bW*S*W + bI*S*I}
model:
  source: after Tien and Earn (2010)
  compartments: {S: 0.999, I: 0.001, W: 0, R: 0}
  infected: [I, W]
  count: [I]
  parameters: {mu: 0.001, gamma: 0.25, xi: 0.05, bI: 0.1, bW: 0.3}
  flows:
    - -> S: mu
    - S -> I: bW*S*W + bI*S*I
    - I -> R: gamma*I
    - -> W: xi*I
    - W ->: xi*W
    - S ->: mu*S
    - I ->: mu*I
    - R ->: mu*R
sweep:
  bI: [0, 0.1, 0.2, 0.4]
  bW: {from: 0, to: 0.5, step: 0.05}
time: 4000
