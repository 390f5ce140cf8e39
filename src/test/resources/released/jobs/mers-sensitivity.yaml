model: mers
set: {S1: 0.999, S2: 0, E: 0, I1: 0.001, I2: 0, R: 0}
sample:
  method: saltelli
  points: 64
  seed: 1
  vary:
    beta: {uniform: [0.5, 2]}
    rho: {uniform: [0, 0.8]}
    u1: {uniform: [0.1, 0.7]}
    u2: {uniform: [0.1, 0.7]}
    delta: {triangular: [1/14, 1/5, 1/2]}
    sigma: {loguniform: [1/30, 1/7]}
statistics: {outputs: [r0, peak_infected]}
time: 365
