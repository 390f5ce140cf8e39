# The rate of recovery falls from mu1 to mu0 as the cases outnumber the beds.
# new_infections: {I: beta*S*I/N}
model:
  source: after Shan and Zhu (2014)
  compartments: {S: 195, I: 0.05, R: 4.95}
  infected: [I]
  parameters: {A: 20, d: 0.1, nu: 1, beta: 11.5, mu0: 10, mu1: 10.45, b: 0.02}
  define: {N: S + I + R, mu: mu0 + (mu1 - mu0)*b/(I + b)}
  equations:
    dS/dt: A - d*S - beta*S*I/N
    dI/dt: -(d + nu)*I - mu*I + beta*S*I/N
    dR/dt: mu*I - d*R
sweep:
  b: [0.005, 0.022, 0.05, 0.2]
  beta: {from: 11.22, to: 11.77, step: 0.05}
time: 300
