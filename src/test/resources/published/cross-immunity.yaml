# Two strains of influenza. Having had one multiplies the susceptibility to the other by sigma.
# new_infections: {I1: f1*S, I2: f2*S, Y1: sigma*f1*R2, Y2: sigma*f2*R1}
model:
  source: after Castillo-Chavez, Hethcote, Andreasen, Levin and Liu (1989)
  compartments: {S: 0.98, I1: 0.01, I2: 0.01, R1: 0, R2: 0, Y1: 0, Y2: 0, W: 0}
  infected: [I1, I2, Y1, Y2]
  parameters: {b1: 2.5, b2: 2, gamma: 1, mu: 0.02, sigma: 0.5}
  define: {f1: b1*(I1 + Y1), f2: b2*(I2 + Y2)}
  flows:
    - -> S: mu
    - S -> I1: f1*S
    - S -> I2: f2*S
    - I1 -> R1: gamma*I1
    - I2 -> R2: gamma*I2
    - R2 -> Y1: sigma*f1*R2
    - R1 -> Y2: sigma*f2*R1
    - Y1 -> W: gamma*Y1
    - Y2 -> W: gamma*Y2
    - S ->: mu*S
    - I1 ->: mu*I1
    - I2 ->: mu*I2
    - R1 ->: mu*R1
    - R2 ->: mu*R2
    - Y1 ->: mu*Y1
    - Y2 ->: mu*Y2
    - W ->: mu*W
sweep:
  b1: [0.8, 2.5]
  sigma: [0.1, 0.6]
  b2: {from: 0.6, to: 4.6, step: 0.4}
time: 1000
