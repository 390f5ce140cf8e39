# Forty pulses and deep troughs, over which the errors of the steps add up.
model:
  compartments: {S: 0.055, I: 1e-4, R: 0.9449}
  infected: [I]
  parameters: {beta: 1800, gamma: 100, mu: 0.02, p: 0.5}
  flows:
    - -> S: mu
    - S -> I: beta*S*I
    - I -> R: gamma*I
    - S ->: mu*S
    - I ->: mu*I
    - R ->: mu*R
  events:
    - {every: 2.5, from: 2.5, set: {S: (1 - p)*S, R: R + p*S}}
time: 100.25
