# A share p of the susceptibles is vaccinated every two years, forty times over.
# new_infections: {I: beta*S*I}
model:
  source: after Shulgin, Stone and Agur (1998)
  compartments: {S: 0.08, I: 0.001, R: 0.919}
  infected: [I]
  parameters: {m: 0.02, beta: 400, g: 26, p: 0.2}
  equations:
    S: m - (beta*I + m)*S
    I: beta*S*I - (m + g)*I
    R: g*I - m*R
  events:
    - {every: 2, set: {S: (1 - p)*S, R: R + p*S}}
sweep:
  beta: [200, 300, 450]
  p: {from: 0.02, to: 0.58, step: 0.04}
time: 79
