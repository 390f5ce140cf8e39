# A plant virus carried by whiteflies whose numbers follow the crop's. It cycles when transmission is high.
# new_infections: {Y: k1*X*V, V: k2*Y*U}
model:
  source: after Holt, Jeger, Thresh and Otim-Nape (1997)
  compartments: {X: 0.4, Y: 0.02, U: 50, V: 1}
  infected: [Y, V]
  count: [Y]
  parameters: {r: 0.05, K: 0.5, g: 0.003, a: 0.003, b: 0.2, c: 0.12, m: 500, k1: 0.008, k2: k1}
  equations:
    X: r*X*(1 - (X + Y)/K) - k1*X*V - g*X
    Y: k1*X*V - a*Y - g*Y
    U: b*(U + V)*(1 - (U + V)/(m*(X + Y))) - k2*Y*U - c*U
    V: k2*Y*U - c*V
sweep:
  a: [0.003, 0.015, 0.033]
  k1: {from: 0.002, to: 0.03, step: 0.002}
time: 3000
