# A share p of the immigrants is infected, so there is no disease-free state unless p is 0.
# Whether their arrival is a new infection is a matter of reading.
# new_infections: {I: beta*S*I}
# new_infections: {I: beta*S*I + p*A}
model:
  source: after Brauer and van den Driessche (2001)
  compartments: {S: 1000, I: 1}
  infected: [I]
  parameters: {A: 10, p: 0.01, beta: 0.0002, d: 0.01, gamma: 0.2, alpha: 0.02}
  flows:
    - -> S: (1 - p)*A
    - -> I: p*A
    - S -> I: beta*S*I
    - I -> S: gamma*I
    - S ->: d*S
    - I ->: (d + alpha)*I
sweep:
  p: [0, 0.0001, 0.01, 0.3]
  beta: {from: 0.00005, to: 0.00055, step: 0.00005}
time: 1000
