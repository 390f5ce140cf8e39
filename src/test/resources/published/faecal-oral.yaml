# Bacteria in the environment and infected people, with a sigmoid force of infection. No susceptibles appear at all.
model:
  source: after Capasso and Wilson (1997)
  compartments: {bacteria: 1, cases: 0.5}
  infected: [bacteria, cases]
  count: [cases]
  parameters: {a11: 1, a12: 1, a22: 0.5, k: 1.3, h: 1}
  equations:
    bacteria: -a11*bacteria + a12*cases
    cases: -a22*cases + k*bacteria^2/(h^2 + bacteria^2)
  new_infections: {cases: k*bacteria^2/(h^2 + bacteria^2)}
sweep:
  h: [0.5, 1, 2]
  k: {from: 0.15, to: 2.95, step: 0.2}
time: 150
