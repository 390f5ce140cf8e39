# Treatment that is not completed turns sensitive tuberculosis into a resistant strain, which then spreads by itself.
# Infection of the latent with the resistant strain may or may not be called a new infection.
# new_infections: {L1: (b1*S + b2*T)*I1/N, L2: bs*(S + T)*I2/N}
# new_infections: {L1: (b1*S + b2*T)*I1/N, L2: bs*(S + L1 + T)*I2/N}
model:
  source: after Castillo-Chavez and Feng (1997)
  compartments: {S: 20000, L1: 3000, I1: 300, T: 0, L2: 100, I2: 10}
  infected: [L1, I1, L2, I2]
  parameters: {Lambda: 350, mu: 0.0143, b1: 13, b2: b1/2, bs: 0.1, k1: 0.5, k2: 1, r1: 1, r2: 2, p: 0.3, q: 0.1, d1: 0.1, d2: 0.1}
  define: {N: S + L1 + I1 + T + L2 + I2}
  flows:
    - -> S: Lambda
    - S -> L1: b1*S*I1/N
    - T -> L1: b2*T*I1/N
    - S -> L2: bs*S*I2/N
    - T -> L2: bs*T*I2/N
    - L1 -> L2: bs*L1*I2/N
    - L1 -> I1: k1*L1
    - L1 -> T: r1*L1
    - I1 -> L1: p*r2*I1
    - I1 -> L2: q*r2*I1
    - I1 -> T: (1 - p - q)*r2*I1
    - L2 -> I2: k2*L2
    - S ->: mu*S
    - L1 ->: mu*L1
    - I1 ->: (mu + d1)*I1
    - T ->: mu*T
    - L2 ->: mu*L2
    - I2 ->: (mu + d2)*I2
sweep:
  q: [0, 0.05]
  bs: [0.05, 0.15, 0.4]
  b1: {from: 2, to: 20, step: 3}
time: 500
