# Two strains with full cross-immunity coexist, because deaths from crowding change which of them is fitter.
# new_infections: {I1: b1*S*I1, I2: b2*S*I2}
model:
  source: after Andreasen and Pugliese (1995)
  compartments: {S: 0.9, I1: 0.01, I2: 0.01}
  infected: [I1, I2]
  parameters: {a: 2, m: 0.1, c: 1.9, b1: 6, b2: 12, v1: 0.3, v2: 3}
  define: {N: S + I1 + I2, death: m + c*N}
  flows:
    - -> S: a*N
    - S -> I1: b1*S*I1
    - S -> I2: b2*S*I2
    - S ->: death*S
    - I1 ->: (death + v1)*I1
    - I2 ->: (death + v2)*I2
sweep:
  b1: [1.5, 4, 6]
  b2: {from: 3.5, to: 18.5, step: 1}
time: 200
