# Measles in the SEIR model, with a contact rate that swings over the year. Time is in years.
# As the seasons grow stronger, the yearly wave gives way to one every two years, then four, then eight, and then to chaos.
model:
  compartments: {S: 0.0556, E: 5.3e-4, I: 1.9e-4}
  infected: [E, I]
  count: [I]
  time_unit: year
  parameters: {beta: 1800, swing: 0.1, sigma: 35.84, gamma: 100, mu: 0.02}
  flows:
    - -> S: mu
    - S -> E: beta*(1 + swing*cos(2*pi*t))*S*I
    - E -> I: sigma*E
    - S ->: mu*S
    - E ->: mu*E
    - I ->: (gamma + mu)*I
sweep:
  swing: {from: 0, to: 0.28, points: 15}
cycles: true
bifurcations: {along: swing}
time: 50
