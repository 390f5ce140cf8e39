compartments: {S: 0.5, V: 0, I: 0.5}
parameters: {beta: 5, mu: 0.01, c: 1, phi: 0.5, theta: 0.02, sigma: 0.1}
equations:
  S: mu - beta*S*I - (mu + phi)*S + c*I + theta*V
  V: phi*S - sigma*beta*V*I - (mu + theta)*V
  I: beta*(S + sigma*V)*I - (mu + c)*I
