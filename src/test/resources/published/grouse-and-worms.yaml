# Red grouse, their gut worms and the worms' larvae. Worms that mainly lower fecundity make the grouse cycle.
model:
  source: after Dobson and Hudson (1992)
  compartments: {H: 50, P: 20000, W: 20000}
  infected: [P, W]
  count: [P]
  parameters: {a: 1.8, b: 1.05, w: 0.005, alpha: 0.0003, delta: 0.0005, lambda: 11, gamma: 10, beta: 0.1, mu: 1, k: 1}
  equations:
    H: (a - b - w*H)*H - (alpha + delta)*P
    P: beta*W*H - (mu + b + alpha)*P - alpha*(k + 1)/k*P^2/H
    W: lambda*P - gamma*W - beta*W*H
  new_infections: {P: beta*W*H}
sweep:
  delta: [0, 0.0002, 0.0004]
  lambda: [2, 3, 3.3, 3.6, 4, 5, 6, 7, 8, 9.5, 11, 13, 15, 18]
time: 60
