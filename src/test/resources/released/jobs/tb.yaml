model: tb
sweep:
  omega2: [0, 0.069]
  beta1: {from: 0.01, to: 0.6, points: 3}
  theta: {from: 0, to: 1, points: 3}
time: 500
