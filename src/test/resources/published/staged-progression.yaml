# HIV passes through three stages of different infectiousness, and then to AIDS, which only accumulates here.
# new_infections: {I1: force*S}
model:
  source: after Hyman, Li and Stanley (1999)
  compartments: {S: 0.99, I1: 0.01, I2: 0, I3: 0, A: 0}
  infected: [I1, I2, I3]
  parameters: {mu: 0.07, S0: 1, r: 5, b1: 0.3, b2: 0.003, b3: 0.03, g1: 13, g2: 0.12, g3: 0.33}
  define: {force: r*(b1*I1 + b2*I2 + b3*I3)/(S + I1 + I2 + I3)}
  flows:
    - -> S: mu*S0
    - S -> I1: force*S
    - I1 -> I2: g1*I1
    - I2 -> I3: g2*I2
    - I3 -> A: g3*I3
    - S ->: mu*S
    - I1 ->: mu*I1
    - I2 ->: mu*I2
    - I3 ->: mu*I3
sweep:
  b1: [0.05, 0.3, 0.9]
  r: {from: 2, to: 30, step: 2}
time: 300
