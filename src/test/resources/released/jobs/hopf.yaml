model:
  name: staged-immunity
  about: SIRS whose immune pass through three stages
  source: Hethcote, Stech and van den Driessche (1981)
  compartments: {S: 0.999, I: 0.001, R1: 0, R2: 0, R3: 0}
  infected: [I]
  parameters:
    beta: {value: 1.1, about: transmission rate}
    gamma: {value: 1, about: recovery rate}
    k: {value: 0.005, about: rate of leaving a stage}
  flows:
    - S -> I: beta*S*I
    - I -> R1: gamma*I
    - R1 -> R2: k*R1
    - R2 -> R3: k*R2
    - R3 -> S: k*R3
sweep:
  beta: {from: 0.9, to: 1.3, points: 3}
time: 200000
