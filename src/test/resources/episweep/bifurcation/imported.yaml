# Cases are imported, so there is no disease-free equilibrium.
compartments: {S: 0.99, I: 0.01}
infected: [I]
parameters: {beta: 5, e: 0.01}
flows:
  - S -> I: beta*S*I^2 + e*S
  - I -> S: I
