# HIV in the blood, with T cells that multiply logistically. Fast multiplication makes it cycle.
# new_infections: {Ts: k*V*T}
model:
  source: after De Leenheer and Smith (2003)
  compartments: {T: 1000, Ts: 0, V: 0.001}
  infected: [Ts, V]
  count: [Ts]
  parameters: {s: 10, d: 0.02, p: 0.03, Tmax: 1500, k: 0.000024, beta: 0.24, gamma: 2.4, N: 500}
  equations:
    T: s - d*T + p*T*(1 - T/Tmax) - k*V*T
    Ts: k*V*T - beta*Ts
    V: N*beta*Ts - gamma*V - k*V*T
sweep:
  p: [0.03, 3, 12]
  N: [30, 60, 90, 120, 200, 300, 500, 750, 1000, 1500, 2500, 4000, 7000, 12000]
time: 300
