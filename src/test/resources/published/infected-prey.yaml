# Predators take sick prey more easily than healthy prey, and can clear the disease by doing so.
# new_infections: {I: beta*S*I}
model:
  source: after Venturino (1994)
  compartments: {S: 50, I: 5, P: 2}
  infected: [I]
  parameters: {r: 1, K: 100, beta: 0.02, mu: 0.4, a: 0.02, b: 0.06, e: 0.25, m: 0.3}
  equations:
    S: r*S*(1 - (S + I)/K) - beta*S*I - a*S*P
    I: beta*S*I - mu*I - b*I*P
    P: e*(a*S + b*I)*P - m*P
sweep:
  m: [0.21, 0.37, 0.61, 1.3]
  beta: [0.002, 0.005, 0.008, 0.012, 0.018, 0.025, 0.035, 0.05, 0.07, 0.1, 0.2]
time: 500
