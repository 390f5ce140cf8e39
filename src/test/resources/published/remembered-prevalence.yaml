# Vaccination follows a fading memory M of the prevalence. A memory of middling length brings cycles.
# new_infections: {I: beta*S*I}
model:
  source: after d'Onofrio, Manfredi and Salinelli (2007)
  compartments: {S: 0.1, I: 0.0005, M: 0.0005}
  infected: [I]
  parameters: {mu: 0.0005, nu: 1/7, beta: 1.43, p0: 0.75, c: 3000, a: 0.01}
  define: {p: p0 + (0.99 - p0)*c*M/(1 + c*M)}
  equations:
    S: mu*(1 - p) - mu*S - beta*S*I
    I: beta*S*I - (mu + nu)*I
    M: a*(I - M)
sweep:
  p0: [0.3, 0.6, 0.8, 0.92]
  a: [0.0002, 0.0005, 0.001, 0.002, 0.004, 0.008, 0.015, 0.03, 0.06, 0.12, 0.5]
time: 8000
