# One epidemic in a closed population, with a force of infection that levels off.
# new_infections: {I: k*I/(1 + I/alpha)*S}
model:
  source: after Capasso and Serio (1978)
  compartments: {S: 9995, I: 5, R: 0}
  infected: [I]
  parameters: {k: 0.00005, alpha: 100, gamma: 0.2}
  equations:
    S: -k*I/(1 + I/alpha)*S
    I: k*I/(1 + I/alpha)*S - gamma*I
    R: gamma*I
sweep:
  alpha: [10, 200, 5000]
  k: {from: 0.000005, to: 0.000075, step: 0.000005}
time: 400
