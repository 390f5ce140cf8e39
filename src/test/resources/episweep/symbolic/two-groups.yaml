compartments: {S1: 1, I1: 0.01, S2: 1, I2: 0}
infected: [I1, I2]
parameters: {A1: 0.1, A2: 0.3, m1: 0.1, m2: 0.2, g: 0.5, b11: 0.9, b12: 0.2, b21: 0.1, b22: 0.4}
equations:
  S1: A1 - m1*S1 - S1*(b11*I1 + b12*I2)
  I1: S1*(b11*I1 + b12*I2) - (m1 + g)*I1
  S2: A2 - m2*S2 - S2*(b21*I1 + b22*I2)
  I2: S2*(b21*I1 + b22*I2) - (m2 + g)*I2
