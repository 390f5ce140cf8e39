# The higher the force of infection, the younger people are infected, and the more of them become carriers.
# Births to carriers may or may not be called new infections.
# new_infections: {h: lambda*x}
# new_infections: {h: lambda*x, c: mu*omega*v*c}
model:
  source: after Medley, Lindop, Edmunds and Nokes (2001)
  compartments: {x: 0.6, h: 0.002, y: 0.003, c: 0.1}
  infected: [h, y, c]
  parameters: {mu: 0.0143, omega: 1, v: 0.11, beta: 2, alpha: 0.16, sigma: 6, g1: 4, g2: 0.025, f: 0.05}
  define:
    lambda: beta*(y + alpha*c)
    q: f + (1 - f)*exp(-0.645*lambda^(-0.455))
  equations:
    x: mu*omega*(1 - v*c) - (lambda + mu)*x
    h: lambda*x - (sigma + mu)*h
    y: sigma*h - (g1 + mu)*y
    c: q*g1*y + mu*omega*v*c - (g2 + mu)*c
sweep:
  f: [0.01, 0.05, 0.1]
  beta: {from: 1, to: 4.5, step: 0.25}
time: 500
