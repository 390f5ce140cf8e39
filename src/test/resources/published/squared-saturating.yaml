# Incidence I²/(1 + p·I²), reduced to the plane of the infected and the recovered and rescaled. R0 is 0.
# new_infections: {I: I^2/(1 + p*I^2)*(A - I - R)}
model:
  source: after Ruan and Wang (2003)
  compartments: {I: 1.5, R: 1}
  infected: [I]
  parameters: {A: 10, m: 4, p: 0.2, q: 3.6}
  equations:
    I: I^2/(1 + p*I^2)*(A - I - R) - m*I
    R: q*I - R
sweep:
  p: [0.02, 0.2, 0.6]
  A: {from: 8.1, to: 12.3, step: 0.3}
time: 60
