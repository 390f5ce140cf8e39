# The isolated meet nobody, so they are left out of the denominator. A middling stay in isolation brings cycles.
# new_infections: {I: beta*S*I/(S + I + R)}
model:
  source: after Hethcote, Ma and Liao (2002)
  compartments: {S: 600, I: 1, Q: 9, R: 390}
  infected: [I, Q]
  parameters: {A: 0.2, d: 0.0002, beta: 2, gamma: 0.1, delta: 1, epsilon: 0.1, alpha: 0}
  flows:
    - -> S: A
    - S -> I: beta*S*I/(S + I + R)
    - I -> Q: delta*I
    - I -> R: gamma*I
    - Q -> R: epsilon*Q
    - S ->: d*S
    - I ->: (d + alpha)*I
    - Q ->: (d + alpha)*Q
    - R ->: d*R
sweep:
  beta: [1, 1.25, 1.5, 2]
  epsilon: [0.001, 0.003, 0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.6, 1.2, 2.5]
time: 5000
