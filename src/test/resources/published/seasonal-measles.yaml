# Seasonal contact takes SEIR from yearly epidemics through period doubling.
# new_infections: {E: contact*S*I}
model:
  source: after Aron and Schwartz (1984)
  compartments: {S: 0.06, E: 0.0005, I: 0.0002}
  infected: [E, I]
  parameters: {mu: 0.02, alpha: 35.84, gamma: 100, b0: 1800, b1: 0.1}
  define: {contact: b0*(1 + b1*cos(2*pi*t))}
  equations:
    S: mu - contact*S*I - mu*S
    E: contact*S*I - (mu + alpha)*E
    I: alpha*E - (mu + gamma)*I
sweep:
  b0: [1200, 1500, 1800]
  b1: {from: 0.02, to: 0.28, step: 0.02}
time: 20
