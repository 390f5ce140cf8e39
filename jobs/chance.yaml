# A few cases reach a town. Above R0 = 1 they may still die out by chance, so the final sizes have two humps.
model:
  about: SEIR in a town of 2,000
  time_unit: day
  compartments: {S: N - cases, E: 0, I: cases, R: 0}
  infected: [E, I]
  parameters:
    N: 2000
    cases: {value: 1, about: the first infectious people}
    beta: {value: 0.4, about: transmission rate}
    sigma: 1/3
    gamma: 1/5
  flows:
    - S -> E: beta*S*I/N
    - E -> I: sigma*E
    - I -> R: gamma*I
sweep:
  cases: [1, 2, 3, 5, 8]
  beta: {from: 0.05, to: 0.65, points: 16}
stochastic: {replicates: 500}
outputs:
  major: {final: R > N/10}
bifurcations: false
time: 1000
