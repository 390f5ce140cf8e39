# SEIRS with incidence I^p·S. Below p = 1 there is no threshold, and above it a small outbreak always fades.
# new_infections: {E: lambda*I^p*S}
model:
  source: after Liu, Hethcote and Levin (1987)
  compartments: {S: 0.8, E: 0.1, I: 0.1, R: 0}
  infected: [E, I]
  parameters: {lambda: 5, p: 2, mu: 0.02, epsilon: 2, gamma: 1, delta: 0.2}
  equations:
    S: mu - lambda*I^p*S - mu*S + delta*R
    E: lambda*I^p*S - (epsilon + mu)*E
    I: epsilon*E - (gamma + mu)*I
    R: gamma*I - (delta + mu)*R
sweep:
  p: [0.5, 0.9, 1, 1.3, 2]
  lambda: [0.5, 0.9, 2, 4, 5, 8, 20, 30, 40, 80]
time: 200
