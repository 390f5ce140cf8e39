# The latent carry the virus for life and relapse, so they are infected but not counted.
# new_infections: {I: beta*S*I}
model:
  source: after Tudor (1990)
  compartments: {S: 0.999, I: 0.001, R: 0}
  infected: [I, R]
  count: [I]
  parameters: {beta: 1, gamma: 20, delta: 2, mu: 0.05}
  flows:
    - -> S: mu
    - S -> I: beta*S*I
    - I -> R: gamma*I
    - R -> I: delta*R
    - S ->: mu*S
    - I ->: mu*I
    - R ->: mu*R
sweep:
  delta: [0.1, 1, 2, 6]
  beta: [0.1, 0.2, 0.3, 0.45, 0.7, 1, 2, 4, 8, 16, 32]
time: 200
