compartments: {S: 1, I: 0.01, J: 0.01}
infected: [I, J]
parameters: {mu: 0.1, b1: 0.2, b2: 0.3, g1: 0.3, g2: 0.4}
equations:
  S: mu - mu*S - b1*S*I - b2*S*J
  I: b1*S*I - (mu + g1)*I
  J: b2*S*J - (mu + g2)*J
