# Equilibria need beta*I*(1 - I) = 1, so they exist where beta > 4: on a closed curve around p = centre.
compartments: {S: 0.5, I: 0.5}
infected: [I]
parameters: {p: 0, centre: 0.37, top: 5, beta: top/(1 + (p - centre)^2)}
flows:
  - S -> I: beta*S*I^2
  - I -> S: I
