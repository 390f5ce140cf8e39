# Two self-regulated host species share an infection. The one that suffers more can be driven out.
# new_infections: {Y1: X1*(b11*Y1 + b12*Y2), Y2: X2*(b12*Y1 + b22*Y2)}
model:
  source: after Begon, Bowers, Kadianakis and Hodgkinson (1992)
  compartments: {X1: 100, Y1: 1, X2: 50, Y2: 0}
  infected: [Y1, Y2]
  parameters: {r1: 1, r2: 0.2, K1: 100, K2: 50, b11: 0.03, b22: 0.01, b12: 0.005, d1: 1.25, d2: 2.1, g1: 0.5, g2: 0.1}
  equations:
    X1: r1*X1*(1 - (X1 + Y1)/K1) - X1*(b11*Y1 + b12*Y2) + g1*Y1
    Y1: X1*(b11*Y1 + b12*Y2) - d1*Y1
    X2: r2*X2*(1 - (X2 + Y2)/K2) - X2*(b12*Y1 + b22*Y2) + g2*Y2
    Y2: X2*(b12*Y1 + b22*Y2) - d2*Y2
sweep:
  b12: [0.001, 0.006, 0.012, 0.03]
  b11: {from: 0.004, to: 0.064, step: 0.006}
time: 300
