# Wolbachia passes to a share tau of the eggs, and spoils the eggs of uninfected mothers. It spreads only above a threshold.
model:
  source: after Keeling, Jiggins and Read (2003)
  compartments: {U: 500, W: 400}
  infected: [W]
  parameters: {b: 1, d: 0.001, D: 0.05, q: 0.8, tau: 0.95}
  define: {N: U + W}
  equations:
    U: b*(U + (1 - tau)*W)*(1 - q*W/N) - d*N*U
    W: b*tau*W - (d*N + D)*W
  new_infections: {W: b*tau*W}
sweep:
  tau: [0.85, 0.92, 0.98, 1]
  q: {from: 0.02, to: 0.92, step: 0.09}
time: 500
