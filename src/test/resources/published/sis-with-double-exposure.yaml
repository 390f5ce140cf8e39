# SIS in one equation, with a contact rate that rises with prevalence.
# new_infections: {I: beta*(1 + nu*I)*I*(1 - I)}
model:
  source: after van den Driessche and Watmough (2000)
  compartments: {I: 0.2}
  infected: [I]
  parameters: {beta: 0.8, nu: 4, gamma: 1, b: 0.05}
  equations:
    I: beta*(1 + nu*I)*I*(1 - I) - (gamma + b)*I
sweep:
  nu: [0.5, 3, 8]
  beta: {from: 0.2, to: 1.6, step: 0.1}
time: 100
