# Two dengue serotypes. A second infection transmits phi times as well as a first, which unsettles their coexistence.
# new_infections: {x1: f1*s, x2: f2*s, x21: f1*r2, x12: f2*r1}
model:
  source: after Billings, Schwartz, Shaw, McCrary, Burke and Cummings (2007)
  compartments: {s: 0.3, x1: 0.0002, x2: 0.0001, r1: 0.2, r2: 0.2, x21: 0.0001, x12: 0.0001}
  infected: [x1, x2, x21, x12]
  parameters: {beta: 200, phi: 1.5, sigma: 100, mu: 0.02}
  define: {f1: beta*(x1 + phi*x21), f2: 0.95*beta*(x2 + phi*x12)}
  equations:
    s: mu - s*(f1 + f2) - mu*s
    x1: f1*s - (sigma + mu)*x1
    x2: f2*s - (sigma + mu)*x2
    r1: sigma*x1 - f2*r1 - mu*r1
    r2: sigma*x2 - f1*r2 - mu*r2
    x21: f1*r2 - (sigma + mu)*x21
    x12: f2*r1 - (sigma + mu)*x12
sweep:
  beta: [90, 103, 200, 300]
  phi: {from: 0.4, to: 3.4, step: 0.3}
time: 40
