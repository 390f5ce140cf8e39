# Hepatitis C under two immune responses that compete for the same virus. Either, both or neither may last.
# new_infections: {y: beta*x*v}
model:
  source: after Wodarz (2003)
  compartments: {x: 100, y: 0, v: 1, w: 0.1, z: 0.1}
  infected: [y, v]
  count: [y]
  parameters: {lambda: 10, d: 0.1, beta: 0.01, a: 0.2, p: 1, k: 1, u: 1, q: 1, g: 0.05, h: 0.1, c: 0.03, b: 0.1}
  flows:
    - -> x: lambda
    - x ->: d*x
    - x -> y: beta*x*v
    - y ->: a*y + p*y*z
    - -> v: k*y
    - v ->: u*v + q*v*w
    - -> w: g*v*w
    - w ->: h*w
    - -> z: c*y*z
    - z ->: b*z
sweep:
  g: [0.0017, 0.0071, 0.031, 0.113]
  c: [0.001, 0.002, 0.003, 0.005, 0.008, 0.012, 0.02, 0.04, 0.08, 0.15, 0.3]
time: 1000
