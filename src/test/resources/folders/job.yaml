name: fixture
model: seir
time: 20
sweep:
  beta: {from: 0.05, to: 0.45, points: 3}
  gamma: [0.1, 0.2]
trajectories: {every: 10}
statistics: {outputs: [r0]}
report: false
