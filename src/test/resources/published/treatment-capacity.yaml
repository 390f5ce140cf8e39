# Treatment is proportional to the cases until the capacity is reached, and constant after that.
# new_infections: {I: lambda*S*I}
model:
  source: after Wang (2006)
  compartments: {S: 400, I: 60, R: 0}
  infected: [I]
  parameters: {A: 50, d: 0.1, lambda: 0.004, gamma: 0.1, epsilon: 0.1, r: 1.5, I0: 20}
  flows:
    - -> S: A
    - S -> I: lambda*S*I
    - I -> R: gamma*I + r*min(I, I0)
    - S ->: d*S
    - I ->: (d + epsilon)*I
    - R ->: d*R
sweep:
  I0: [3, 7, 13]
  lambda: {from: 0.0011, to: 0.0067, step: 0.0004}
time: 300
