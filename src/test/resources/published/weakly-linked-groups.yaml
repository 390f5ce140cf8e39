# SIR in a ring of four groups of very different sizes. The link between them goes down to a millionth.
# new_infections: {I1: f1*S1, I2: f2*S2, I3: f3*S3, I4: f4*S4}
model:
  source: after Guo, Li and Shuai (2006)
  compartments: {S1: 99990, I1: 10, S2: 20000, I2: 0, S3: 5000, I3: 0, S4: 800, I4: 0}
  infected: [I1, I2, I3, I4]
  parameters: {beta: 0.2, link: 0.001, gamma: 0.1, d: 0.002}
  define:
    f1: beta*(0.6*I1 + link*(I2 + I4))/100000
    f2: beta*(I2 + link*(I1 + I3))/20000
    f3: beta*(0.4*I3 + link*(I2 + I4))/5000
    f4: beta*(1.5*I4 + link*(I1 + I3))/800
  flows:
    - -> S1: 100000*d
    - -> S2: 20000*d
    - -> S3: 5000*d
    - -> S4: 800*d
    - S1 -> I1: f1*S1
    - S2 -> I2: f2*S2
    - S3 -> I3: f3*S3
    - S4 -> I4: f4*S4
    - S1 ->: d*S1
    - S2 ->: d*S2
    - S3 ->: d*S3
    - S4 ->: d*S4
    - I1 ->: (d + gamma)*I1
    - I2 ->: (d + gamma)*I2
    - I3 ->: (d + gamma)*I3
    - I4 ->: (d + gamma)*I4
sweep:
  link: [0.000001, 0.0001, 0.001, 0.02]
  beta: {from: 0.03, to: 0.33, step: 0.03}
time: 3000
