# Hosts that would grow without end are held by aggregated worms. P counts worms, not hosts.
model:
  source: after Anderson and May (1978)
  compartments: {H: 100, P: 200}
  infected: [P]
  parameters: {a: 3, b: 1, alpha: 0.5, mu: 0.1, lambda: 8, H0: 10, k: 2}
  equations:
    dH/dt: (a - b)*H - alpha*P
    dP/dt: lambda*P*H/(H0 + H) - (mu + b + alpha)*P - alpha*(k + 1)/k*P^2/H
  new_infections: {P: lambda*P*H/(H0 + H)}
sweep:
  k: [1, 2, 5]
  lambda: {from: 6, to: 19, step: 1}
time: 30
