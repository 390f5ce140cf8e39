# A closed population whose recovered are more or less susceptible than the naive. The endemic state has no naive.
# new_infections: {I: beta*S*I + again*R*I}
model:
  source: after Pagliara, Dey and Leonard (2018)
  compartments: {S: 0.95, I: 0.05, R: 0}
  infected: [I]
  parameters: {beta: 0.8, again: 1.5, delta: 1}
  flows:
    - S -> I: beta*S*I
    - I -> R: delta*I
    - R -> I: again*R*I
sweep:
  again: [0.3, 0.8, 1.3, 2.5]
  beta: {from: 0.25, to: 3.25, step: 0.3}
time: 150
