# SIS in which treatment has a capacity: the branch folds at the kink I = cap, and again where it is smooth.
compartments: {S: 0.5, I: 0.5}
infected: [I]
parameters: {beta: 2, r: 3, cap: 0.05}
flows:
  - S -> I: beta*S*I
  - I -> S: I + r*min(I, cap)
