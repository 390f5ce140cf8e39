model: seiqr
sweep:
  p: {from: 0, to: 1, points: 3}
  phi: [0.2, 0.291, 0.4, 0.5, 0.7]
  eta: [0, 0.0584]
time: 2000
