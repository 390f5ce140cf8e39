# Cholera that passes only through the water, in people and cells per millilitre.
# new_infections: {I: a*B/(K + B)*S}
model:
  source: after Codeço (2001)
  compartments: {S: H, I: 1, B: 0}
  infected: [I, B]
  count: [I]
  parameters: {H: 10000, n: 0.0001, a: 1, K: 1000000, r: 0.2, nb: -0.33, e: 10}
  equations:
    dS/dt: n*(H - S) - a*B/(K + B)*S
    dI/dt: a*B/(K + B)*S - r*I
    dB/dt: B*nb + e*I
sweep:
  e: [1, 10, 100]
  H: [300, 500, 800, 1500, 3000, 5000, 7000, 10000, 20000, 40000, 60000, 80000, 150000, 300000]
time: 1500
