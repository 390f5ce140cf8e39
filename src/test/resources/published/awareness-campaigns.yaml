# Campaigns M grow with the cases and move susceptibles into a class that avoids infection.
# new_infections: {Y: beta*X*Y}
model:
  source: after Misra, Sharma and Shukla (2011)
  compartments: {X: 39000, Y: 100, Xm: 0, M: 0}
  infected: [Y]
  parameters: {A: 400, beta: 0.00002, lambda: 0.0002, lambda0: 0.2, nu: 0.6, alpha: 0.02, d: 0.01, mu: 0.0005, mu0: 0.06}
  flows:
    - -> X: A
    - X -> Y: beta*X*Y
    - Y -> X: nu*Y
    - X -> Xm: lambda*X*M
    - Xm -> X: lambda0*Xm
    - -> M: mu*Y
    - M ->: mu0*M
    - X ->: d*X
    - Y ->: (alpha + d)*Y
    - Xm ->: d*Xm
sweep:
  mu: [0.0005, 0.05, 5]
  beta: {from: 0.000006, to: 0.000048, step: 0.000003}
time: 1000
