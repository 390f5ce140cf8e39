# SIS in a row of three patches, of which only the first can sustain the disease.
# new_infections: {I1: b1*S1*I1/(S1 + I1), I2: b2*S2*I2/(S2 + I2), I3: b3*S3*I3/(S3 + I3)}
model:
  source: after Allen, Bolker, Lou and Nevai (2007)
  compartments: {S1: 300, S2: 400, S3: 290, I1: 0, I2: 0, I3: 10}
  infected: [I1, I2, I3]
  parameters: {b1: 0.4, b2: 0.1, b3: 0.15, g: 0.22, dS: 0.05, dI: 0.02}
  flows:
    - S1 -> I1: b1*S1*I1/(S1 + I1)
    - S2 -> I2: b2*S2*I2/(S2 + I2)
    - S3 -> I3: b3*S3*I3/(S3 + I3)
    - I1 -> S1: g*I1
    - I2 -> S2: g*I2
    - I3 -> S3: g*I3
    - S1 -> S2: dS*S1
    - S2 -> S1: dS*S2
    - S2 -> S3: dS*S2
    - S3 -> S2: dS*S3
    - I1 -> I2: dI*I1
    - I2 -> I1: dI*I2
    - I2 -> I3: dI*I2
    - I3 -> I2: dI*I3
sweep:
  dI: [0.001, 0.02, 0.2, 2]
  b1: {from: 0.15, to: 0.65, step: 0.05}
time: 1000
