# The same epidemic when infection takes 0, 5 or 10 days to pass through the vector.
# R0 and the equilibria stay as they are; the outbreak is slower, and its waves die down later.
model: seir-delay
sweep:
  tau: [0, 5, 10]
time: 100
trajectories: {every: 0.25}
report: true
