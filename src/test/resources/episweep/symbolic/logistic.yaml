about: Logistic growth, with a threshold below which the population declines if a is above 0
compartments: {S: 90, I: 1}
infected: [I]
parameters: {r: 0.5, K: 100, a: 0, beta: 0.001, d: 0.2}
equations:
  S: r*S*(1 - S/K)*if(a > 0, S/a - 1, 1) - beta*S*I
  I: beta*S*I - d*I
