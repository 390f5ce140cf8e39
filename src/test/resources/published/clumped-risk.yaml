# Tuberculosis in possums, whose uneven risk gives the negative binomial incidence k·S·log(1 + β·I/k).
# new_infections: {I: k*S*log(1 + beta*I/k)}
model:
  source: after Barlow (2000)
  compartments: {S: 10, I: 0.1}
  infected: [I]
  parameters: {a: 0.3, b: 0.1, K: 10, alpha: 1, beta: 0.5, k: 0.06, cull: 0}
  define: {N: S + I, death: b + cull + (a - b)*(N/K)^3}
  flows:
    - -> S: a*N
    - S -> I: k*S*log(1 + beta*I/k)
    - S ->: death*S
    - I ->: (death + alpha)*I
sweep:
  k: [0.02, 0.1, 2]
  beta: {from: 0.04, to: 0.88, step: 0.06}
time: 150
