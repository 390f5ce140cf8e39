# A disease of predators with standard incidence. If it kills enough of them, they die out and the prey remain.
# new_infections: {I: beta*S*I/P}
# hosts: [S, I]
model:
  source: after Hilker and Schmitz (2008)
  compartments: {N: 0.5, S: 0.4, I: 0.05}
  infected: [I]
  parameters: {r: 1, h: 0.6, m: 0.4, mu: 0.3, beta: 1}
  define: {P: S + I}
  equations:
    N: r*N*(1 - N) - N*P/(h + N)
    S: N*P/(h + N) - m*S - beta*S*I/P
    I: beta*S*I/P - (m + mu)*I
sweep:
  mu: [0.1, 0.35, 0.6]
  beta: {from: 0.32, to: 2.42, step: 0.15}
time: 400
