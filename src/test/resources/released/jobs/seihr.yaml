model: seihr
sweep:
  theta3: {from: 0, to: 0.5, points: 3}
  theta1: [0, 0.7]
  theta2: [0, 0.24]
time: 100
outputs:
  peak_hospital: {peak: H}
