# Two cities whose travellers infect each other on the way.
# new_infections: {I1: beta*S1*I1/N1 + gamma*alpha*S2*I2/N2, I2: beta*S2*I2/N2 + gamma*alpha*S1*I1/N1}
model:
  source: after Cui, Takeuchi and Saito (2006)
  compartments: {S1: 4, I1: 0.5, S2: 5, I2: 0}
  infected: [I1, I2]
  parameters: {a: 1, b: 0.2, c: 0.3, d: 0.2, alpha: 0.4, beta: 0.4, gamma: 0.5}
  define: {N1: S1 + I1, N2: S2 + I2}
  equations:
    S1': a - beta*S1*I1/N1 - b*S1 + d*I1 - alpha*S1 + alpha*S2 - gamma*alpha*S2*I2/N2
    I1': beta*S1*I1/N1 - (c + d + alpha)*I1 + alpha*I2 + gamma*alpha*S2*I2/N2
    S2': a - beta*S2*I2/N2 - b*S2 + d*I2 - alpha*S2 + alpha*S1 - gamma*alpha*S1*I1/N1
    I2': beta*S2*I2/N2 - (c + d + alpha)*I2 + alpha*I1 + gamma*alpha*S1*I1/N1
sweep:
  gamma: [0, 0.3, 0.6, 0.9]
  beta: {from: 0.1, to: 1.1, step: 0.1}
time: 200
