# SIRS with standard incidence and logistic growth. The disease can lower the population, or end it.
# new_infections: {Y: lambda*X*Y/N}
model:
  source: after Gao and Hethcote (1992)
  compartments: {X: 990, Y: 10, Z: 0}
  infected: [Y]
  parameters: {b: 0.05, d: 0.02, r: b - d, K: 1000, a: 0.5, lambda: 0.6, gamma: 0.1, alpha: 0.1, delta: 0.05}
  define: {N: X + Y + Z, birth: b - a*r*N/K, death: d + (1 - a)*r*N/K}
  flows:
    - -> X: birth*N
    - X -> Y: lambda*X*Y/N
    - Y -> Z: gamma*Y
    - Z -> X: delta*Z
    - X ->: death*X
    - Y ->: (death + alpha)*Y
    - Z ->: death*Z
sweep:
  alpha: [0.03, 0.12, 0.25]
  lambda: {from: 0.1, to: 1.5, step: 0.1}
time: 1000
