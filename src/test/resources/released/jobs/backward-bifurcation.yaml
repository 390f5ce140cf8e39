model:
  name: leaky-vaccine
  about: SIS with a vaccine that wanes and protects in part
  source: Kribs-Zaleta and Velasco-Hernández (2000)
  compartments: {S: 0.5, V: 0, I: 0.5}
  infected: [I]
  parameters:
    beta: {value: 5, about: transmission rate}
    mu: {value: 0.01, about: birth and death rate}
    c: {value: 1, about: recovery rate}
    phi: {value: 0.5, about: vaccination rate}
    theta: {value: 0.02, about: rate at which the vaccine wanes}
    sigma: {value: 0.1, about: susceptibility of the vaccinated, min: 0, max: 1}
  flows:
    - -> S: mu
    - S -> V: phi*S
    - V -> S: theta*V
    - S -> I: beta*S*I
    - V -> I: sigma*beta*V*I
    - I -> S: c*I
    - S ->: mu*S
    - V ->: mu*V
    - I ->: mu*I
sweep:
  sigma: [0.1, 0.2, 0.9]
  beta: {from: 0.5, to: 9, points: 5}
time: 3000
