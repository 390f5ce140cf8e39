model: sir
sweep:
  beta: {from: 0.001, to: 0.1, points: 3}
time: 100
trajectories: {every: 1}
