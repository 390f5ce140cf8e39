# SEIR with standard incidence in a population that shrinks, is balanced or grows.
# new_infections: {E: lambda*I*S/N}
model:
  source: after Li, Graef, Wang and Karsai (1999)
  compartments: {S: 9990, E: 0, I: 10, R: 0}
  infected: [E, I]
  parameters: {b: 0.03, d: 0.02, lambda: 1, epsilon: 0.5, gamma: 0.1, alpha: 0.1}
  define: {N: S + E + I + R}
  equations:
    S': b*N - d*S - lambda*I*S/N
    E': lambda*I*S/N - (epsilon + d)*E
    I': epsilon*E - (gamma + alpha + d)*I
    R': gamma*I - d*R
sweep:
  b: [0.015, 0.02, 0.03, 0.06]
  lambda: [0.1, 0.2, 0.235, 0.26, 0.3, 0.35, 0.45, 0.6, 0.8, 1.2, 2]
time: 200
