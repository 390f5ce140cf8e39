# Three strains in a row, each with its own susceptibles. An infection also immunises some against its neighbours.
# new_infections: {I1: b1*S1*I1, I2: b2*S2*I2, I3: b3*S3*I3}
model:
  source: after Gog and Grenfell (2002)
  compartments: {S1: 1, S2: 1, S3: 1, I1: 0.001, I2: 0.001, I3: 0.001}
  infected: [I1, I2, I3]
  parameters: {b1: 3, b2: 2, b3: 2.4, nu: 1, mu: 0.02, near: 0.6, far: near^4}
  equations:
    S1: mu - S1*(b1*I1 + near*b2*I2 + far*b3*I3) - mu*S1
    S2: mu - S2*(near*b1*I1 + b2*I2 + near*b3*I3) - mu*S2
    S3: mu - S3*(far*b1*I1 + near*b2*I2 + b3*I3) - mu*S3
    I1: b1*S1*I1 - (nu + mu)*I1
    I2: b2*S2*I2 - (nu + mu)*I2
    I3: b3*S3*I3 - (nu + mu)*I3
sweep:
  near: [0.2, 0.5, 0.7, 0.9]
  b2: {from: 0.7, to: 5.7, step: 0.5}
time: 1000
