# SEIR in shares, in which some children of the exposed and the infectious are born exposed.
# Those births may or may not be called new infections.
# new_infections: {E: lambda*I*S + p*b*E + q*b*I}
# new_infections: {E: lambda*I*S}
model:
  source: after Li, Smith and Wang (2001)
  compartments: {S: 0.99, E: 0, I: 0.01, R: 0}
  infected: [E, I]
  parameters: {b: 0.05, lambda: 0.3, epsilon: 0.2, gamma: 0.1, q: 0.5, p: q/2}
  equations:
    S': b - lambda*I*S - p*b*E - q*b*I - b*S
    E': lambda*I*S + p*b*E + q*b*I - (epsilon + b)*E
    I': epsilon*E - (gamma + b)*I
    R': gamma*I - b*R
sweep:
  q: [0, 0.4, 0.9]
  lambda: {from: 0.04, to: 0.46, step: 0.03}
time: 800
