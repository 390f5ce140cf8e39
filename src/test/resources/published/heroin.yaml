# Drug use spreads by contact, and users draw those in treatment back.
# A relapse may or may not be called a new infection.
# new_infections: {U1: b1*U1*S/N}
# new_infections: {U1: b1*U1*S/N + b3*U1*U2/N}
model:
  source: after White and Comiskey (2007)
  compartments: {S: 700, U1: 200, U2: 100}
  infected: [U1, U2]
  count: [U1]
  parameters: {Lambda: 20, mu: 0.02, b1: 0.3, b3: 0.8, p: 0.25, d1: 0.01, d2: 0.005}
  define: {N: S + U1 + U2}
  equations:
    S: Lambda - b1*U1*S/N - mu*S
    U1: b1*U1*S/N - p*U1 + b3*U1*U2/N - (mu + d1)*U1
    U2: p*U1 - b3*U1*U2/N - (mu + d2)*U2
sweep:
  b3: [0.01, 0.3, 0.9]
  b1: {from: 0.03, to: 0.45, step: 0.03}
time: 1000
