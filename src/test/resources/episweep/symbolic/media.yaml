compartments: {S: 1, E: 0, I: 0.01}
infected: [E, I]
parameters: {mu: 0.1, beta: 0.3, m: 2, sigma: log(2)/5, gamma: 0.2, tau: 3}
equations:
  S: mu - mu*S - beta*exp(-m*I)*S*I
  E: beta*exp(-m*I)*S*I - (mu + sigma)*E
  I: exp(-mu*tau)*sigma*E - (mu + gamma)*I
