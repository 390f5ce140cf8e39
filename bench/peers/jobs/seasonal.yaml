model:
  compartments: {S: 0.99, E: 0, I: 0.01, R: 0}
  infected: [E, I]
  parameters: {beta: 0.3, swing: 0.1, omega: 0.01}
  flows:
    - S -> E: beta*(1 + swing*cos(2*pi*t/365))*S*I
    - E -> I: 0.25*E
    - I -> R: 0.125*I
    - R -> S: omega*R
sweep:
  beta: {from: 0.2, to: 0.8, points: 50}
  swing: {from: 0, to: 0.3, points: 40}
  omega: {from: 0.004, to: 0.02, points: 25}
time: 1825
