# At rest beta = 2 + (I - 0.4)^3 - e*(I - 0.4): an S whose folds are at I = 0.4 ± sqrt(e/3).
compartments: {S: 0.5, I: 0.5}
infected: [I]
parameters: {beta: 2, e: 0.001}
flows:
  - S -> I: beta*S*I
  - I -> S: I*(1 - I)*(2 + (I - 0.4)^3 - e*(I - 0.4))
