# Ten age groups, each of which meets itself and its neighbours.
model:
  compartments:
    S0: 0.099
    E0: 0
    I0: 0.001
    R0: 0
    S1: 0.099
    E1: 0
    I1: 0.001
    R1: 0
    S2: 0.099
    E2: 0
    I2: 0.001
    R2: 0
    S3: 0.099
    E3: 0
    I3: 0.001
    R3: 0
    S4: 0.099
    E4: 0
    I4: 0.001
    R4: 0
    S5: 0.099
    E5: 0
    I5: 0.001
    R5: 0
    S6: 0.099
    E6: 0
    I6: 0.001
    R6: 0
    S7: 0.099
    E7: 0
    I7: 0.001
    R7: 0
    S8: 0.099
    E8: 0
    I8: 0.001
    R8: 0
    S9: 0.099
    E9: 0
    I9: 0.001
    R9: 0
  infected: [E0, I0, E1, I1, E2, I2, E3, I3, E4, I4, E5, I5, E6, I6, E7, I7, E8, I8, E9, I9]
  parameters: {beta: 1, mixing: 0.3, omega: 0.01}
  flows:
    - S0 -> E0: 1.5*beta*S0*(I0 + mixing*(I1))
    - E0 -> I0: 0.25*E0
    - I0 -> R0: 0.125*I0
    - R0 -> S0: omega*R0
    - S1 -> E1: 1.4*beta*S1*(I1 + mixing*(I0 + I2))
    - E1 -> I1: 0.25*E1
    - I1 -> R1: 0.125*I1
    - R1 -> S1: omega*R1
    - S2 -> E2: 1.3*beta*S2*(I2 + mixing*(I1 + I3))
    - E2 -> I2: 0.25*E2
    - I2 -> R2: 0.125*I2
    - R2 -> S2: omega*R2
    - S3 -> E3: 1.2*beta*S3*(I3 + mixing*(I2 + I4))
    - E3 -> I3: 0.25*E3
    - I3 -> R3: 0.125*I3
    - R3 -> S3: omega*R3
    - S4 -> E4: 1.1*beta*S4*(I4 + mixing*(I3 + I5))
    - E4 -> I4: 0.25*E4
    - I4 -> R4: 0.125*I4
    - R4 -> S4: omega*R4
    - S5 -> E5: 1.0*beta*S5*(I5 + mixing*(I4 + I6))
    - E5 -> I5: 0.25*E5
    - I5 -> R5: 0.125*I5
    - R5 -> S5: omega*R5
    - S6 -> E6: 0.9*beta*S6*(I6 + mixing*(I5 + I7))
    - E6 -> I6: 0.25*E6
    - I6 -> R6: 0.125*I6
    - R6 -> S6: omega*R6
    - S7 -> E7: 0.8*beta*S7*(I7 + mixing*(I6 + I8))
    - E7 -> I7: 0.25*E7
    - I7 -> R7: 0.125*I7
    - R7 -> S7: omega*R7
    - S8 -> E8: 0.7*beta*S8*(I8 + mixing*(I7 + I9))
    - E8 -> I8: 0.25*E8
    - I8 -> R8: 0.125*I8
    - R8 -> S8: omega*R8
    - S9 -> E9: 0.6*beta*S9*(I9 + mixing*(I8))
    - E9 -> I9: 0.25*E9
    - I9 -> R9: 0.125*I9
    - R9 -> S9: omega*R9
sweep:
  beta: {from: 1, to: 5, points: 50}
  mixing: {from: 0.1, to: 1, points: 20}
  omega: {from: 0.002, to: 0.02, points: 20}
time: 365
