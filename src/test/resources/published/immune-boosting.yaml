# Pertussis whose waning immunity is boosted by exposure. Strong boosting makes it cycle.
# new_infections: {I: beta*S*I}
model:
  source: after Lavine, King and Bjørnstad (2011)
  compartments: {S: 0.07, I: 0.002, R: 0.728, W: 0.2}
  infected: [I]
  parameters: {beta: 260, gamma: 17, mu: 0.0125, sigma: 0.1, kappa: 3, v: 0}
  flows:
    - -> S: mu*(1 - v)
    - -> R: mu*v
    - S -> I: beta*S*I
    - I -> R: gamma*I
    - R -> W: 2*sigma*R
    - W -> S: 2*sigma*W
    - W -> R: kappa*beta*I*W
    - S ->: mu*S
    - I ->: mu*I
    - R ->: mu*R
    - W ->: mu*W
sweep:
  beta: [15, 40, 120, 260]
  kappa: [0.1, 0.5, 1, 2, 3, 5, 8, 12, 20, 50, 200]
time: 100
