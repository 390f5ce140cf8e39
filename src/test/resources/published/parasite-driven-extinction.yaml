# A parasite of water fleas that lowers fecundity and spreads by frequency, so that it can take its host with it.
# new_infections: {y: beta*x*y/(x + y)}
model:
  source: after Hwang and Kuang (2003)
  compartments: {x: 50, y: 2}
  infected: [y]
  parameters: {a: 0.4, theta: 0.2, c: 0.01, d: 0.1, alpha: 0.08, beta: 0.4}
  equations:
    x: a*(x + theta*y)*(1 - c*(x + y)) - d*x - beta*x*y/(x + y)
    y: -(d + alpha)*y + beta*x*y/(x + y)
sweep:
  theta: [0, 0.2, 0.7]
  beta: {from: 0.05, to: 1.03, step: 0.07}
time: 400
