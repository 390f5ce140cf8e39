model: seir
sweep:
  beta: {from: 0.001, to: 0.1, points: 3}
  sigma: {from: 0.1, to: 1, points: 2}
time: 100
