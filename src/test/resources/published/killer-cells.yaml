# A virus and the cytotoxic T cells that it stimulates. They persist only if there are enough infected cells.
# new_infections: {y: beta*x*v}
model:
  source: after Nowak and Bangham (1996)
  compartments: {x: 100, y: 0, v: 0.1, z: 0.1}
  infected: [y, v]
  count: [y]
  parameters: {lambda: 10, d: 0.1, beta: 0.01, a: 0.5, k: 5, u: 3, p: 1, c: 0.05, b: 0.2}
  equations:
    x: lambda - d*x - beta*x*v
    y: beta*x*v - a*y - p*y*z
    v: k*y - u*v
    z: c*y*z - b*z
sweep:
  c: [0.008, 0.015, 0.05, 0.3]
  beta: [0.001, 0.002, 0.0028, 0.0033, 0.004, 0.005, 0.007, 0.01, 0.02, 0.05, 0.1]
time: 800
