# yaml-language-server: $schema=../schemas/job.schema.json
# Whom should 1.5 million doses go to before an epidemic, so that the fewest die?
# While the disease spreads weakly, the young, who pass it on most. From a beta of 0.018, the old, who die of it most.
# The population, the fatality ratios and the contact matrix are made up. docs/dimensions.md shows how to use published ones.
model:
  name: vaccinate-first
  about: SEIR in eight age groups, with made-up contacts
  time_unit: day
  dimensions:
    age: {file: ../data/made-up-people.csv, column: age}   # each group's youngest age
  compartments:
    S[age]: (N[age] - V0[age])*(1 - 1e-5)
    E[age]: 0
    I[age]: (N[age] - V0[age])*1e-5
    R[age]: 0
    V[age]: {value: V0, about: protected by the vaccine}
  infected: [E, I]
  parameters:
    N[age]: {file: ../data/made-up-people.csv, column: population}
    fatality[age]: {file: ../data/made-up-people.csv, column: fatality}
    C[age, age]: {file: ../data/made-up-contacts.csv, about: made-up contacts of one person in a day}
    beta: {value: 0.03, min: 0, max: 1, about: chance of infection in a contact}
    sigma: 1/3
    gamma: 1/5
    doses: 1.5e6
    efficacy: {value: 0.9, min: 0, max: 1}
    youngest: 0
    oldest: 70
    offered[age]: if(youngest <= age <= oldest, N[age], 0)
    V0[age]: efficacy*offered[age]*min(1, doses/sum(offered))
  flows:
    - S[age] -> E[age]: beta*S[age]*sum(C[age, j]*I[j]/N[j] for j in age)
    - E[age] -> I[age]: sigma*E[age]
    - I[age] -> R[age]: gamma*I[age]
table:
  csv: |
    first served,youngest,oldest
    ages 10 to 29,10,20
    ages 30 to 59,30,50
    ages 60 and over,60,70
    everyone alike,0,70
sweep:
  beta: {from: 0.015, to: 0.04, step: 0.001}
time: 3000
outputs:
  deaths:
    final: sum(fatality[j]*R[j] for j in age)
  deaths_by_age[age]:
    final: fatality[age]*R[age]
strata: true
bifurcations: false
