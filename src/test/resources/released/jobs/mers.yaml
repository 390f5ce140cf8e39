model: mers
set: {delta: 0.2, u2: 0.3, S1: 0.9, S2: 0, E: 0.05, I1: 0.05, I2: 0, R: 0}
sweep:
  beta: {from: 0.05, to: 2, points: 3}
  rho: {from: 0, to: 0.95, points: 3}
  u1: {from: 0, to: 1, points: 3}
time: 365
