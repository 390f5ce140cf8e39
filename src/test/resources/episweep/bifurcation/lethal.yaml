# Transmission does not slow as the hosts thin out, so the disease can end them.
compartments: {S: 99, I: 1}
infected: [I]
parameters: {beta: 2, r: 0.3, K: 100}
equations:
  S: r*S*(1 - (S+I)/K) - beta*S*I/(S+I)
  I: beta*S*I/(S+I) - I
