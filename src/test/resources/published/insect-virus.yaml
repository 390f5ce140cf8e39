# An insect that would grow without end is held by a virus with a long-lived free stage, at rest or in cycles.
# new_infections: {Y: nu*W*X}
model:
  source: after Anderson and May (1981)
  compartments: {X: 20, Y: 2, W: 100000000}
  infected: [Y, W]
  count: [Y]
  parameters: {a: 4.3, b: 3.3, alpha: 9, lambda: 100000000, mu: 3, nu: 0.000000005}
  equations:
    X: a*(X + Y) - b*X - nu*W*X
    Y: nu*W*X - (alpha + b)*Y
    W: lambda*Y - (mu + nu*(X + Y))*W
sweep:
  alpha: [2, 5, 9, 14]
  mu: [0.5, 1, 2, 3, 5, 8, 12, 20, 30, 50, 100]
time: 50
