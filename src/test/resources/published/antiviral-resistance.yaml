# One pandemic wave in a closed population. Treatment slows the sensitive strain, and now and then breeds a resistant one.
# new_infections: {U: (1 - f)*sensitive*X, T: f*(1 - c)*sensitive*X, Z: (f*c*sensitive + resistant)*X}
model:
  source: after Lipsitch, Cohen, Murray and Levin (2007)
  compartments: {X: 999990, U: 10, T: 0, Z: 0, R: 0}
  infected: [U, T, Z]
  parameters: {N: 1000000, beta: 0.6, nu: 0.3, e: 0.66, f: 0.3, c: 0.002, fitness: 0.9}
  define: {sensitive: beta*(U + (1 - e)*T)/N, resistant: fitness*beta*Z/N}
  flows:
    - X -> U: (1 - f)*sensitive*X
    - X -> T: f*(1 - c)*sensitive*X
    - X -> Z: (f*c*sensitive + resistant)*X
    - U -> R: nu*U
    - T -> R: nu*T
    - Z -> R: nu*Z
sweep:
  fitness: [0.3, 0.45, 0.8, 1]
  f: {from: 0, to: 1, step: 0.1}
time: 500
