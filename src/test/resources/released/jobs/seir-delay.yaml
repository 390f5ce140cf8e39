model: seir-delay
sweep:
  tau: [0, 5, 10]
time: 100
trajectories: {every: 0.25}
report: true
