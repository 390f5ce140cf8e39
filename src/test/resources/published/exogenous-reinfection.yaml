# Tuberculosis in which a new exposure speeds the latent on to disease, so that it persists below R0 = 1.
# new_infections: {E: beta*(S + sigma*T)*I/N}
# new_infections: {E: beta*(S + sigma*T)*I/N, I: p*beta*E*I/N}
model:
  source: after Feng, Castillo-Chavez and Capurro (2000)
  compartments: {S: 13000, E: 10000, I: 1500, T: 500}
  infected: [E, I]
  parameters: {Lambda: 417, mu: 0.016, d: 0.1, k: 0.005, r: 2, sigma: 0.9, p: 0.4, beta: 8}
  define: {N: S + E + I + T}
  equations:
    dS/dt: Lambda - beta*S*I/N - mu*S
    dE/dt: beta*S*I/N - p*beta*E*I/N - (mu + k)*E + sigma*beta*T*I/N
    dI/dt: p*beta*E*I/N + k*E - (mu + r + d)*I
    dT/dt: r*I - sigma*beta*T*I/N - mu*T
sweep:
  p: [0.1, 0.4, 0.8]
  beta: {from: 4, to: 11, step: 0.5}
time: 600
