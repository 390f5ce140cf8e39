model: seir-delay
sweep:
  beta: {from: 0.01, to: 0.3, points: 200}
  tau: {from: 0, to: 10, points: 50}
time: 365
