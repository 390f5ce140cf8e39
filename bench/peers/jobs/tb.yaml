model: tb
sweep:
  beta1: {from: 0.01, to: 0.6, points: 50}
  theta: {from: 0, to: 1, points: 50}
  omega2: {from: 0, to: 0.2, points: 40}
time: 200
tolerance: {absolute: 1e-9}
