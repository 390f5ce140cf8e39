# Contacts are cut whenever the cases exceed a limit, which can hold the epidemic exactly at that limit.
# new_infections: {I: contact*S*I}
model:
  source: after Xiao, Xu and Tang (2012)
  compartments: {S: 0.99, I: 0.01, R: 0}
  infected: [I]
  parameters: {mu: 0.05, beta: 1, gamma: 0.25, f: 0.5, limit: 0.08}
  define:
    contact: beta*if(I > limit, 1 - f, 1)
  flows:
    - -> S: mu
    - S -> I: contact*S*I
    - I -> R: gamma*I
    - S ->: mu*S
    - I ->: mu*I
    - R ->: mu*R
sweep:
  limit: [0.03, 0.07, 0.11]
  beta: {from: 0.16, to: 2.12, step: 0.14}
time: 400
