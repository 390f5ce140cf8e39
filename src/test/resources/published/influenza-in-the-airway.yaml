# Influenza uses up its target cells within days. The compartments span ten orders of magnitude.
# new_infections: {I1: beta*T*V}
model:
  source: after Baccam, Beauchemin, Macken, Hayden and Perelson (2006)
  compartments: {T: 400000000, I1: 0, I2: 0, V: 0.075}
  infected: [I1, I2, V]
  count: [I1, I2]
  parameters: {beta: 0.000032, k: 4, delta: 5.2, p: 0.046, c: 5.2, drug: 0}
  equations:
    dT/dt: -beta*T*V
    dI1/dt: beta*T*V - k*I1
    dI2/dt: k*I1 - delta*I2
    dV/dt: (1 - drug)*p*I2 - c*V
sweep:
  delta: [2, 5.2, 11]
  drug: [0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.85, 0.9, 0.92, 0.94, 0.96, 0.98, 0.99, 1]
time: 20
