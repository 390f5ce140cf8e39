about: Vaccination with standard incidence; deaths from the disease shrink the denominator
compartments: {S: 900, V: 0, I: 10, R: 0}
infected: [I]
parameters: {A: 10, mu: 0.01, nu: 0.03, beta: 0.3, gamma: 0.1, d: 0}
define: {N: S + V + I + R}
flows:
  - -> S: A
  - S -> V: nu*S
  - S -> I: beta*S*I/N
  - I -> R: gamma*I
  - S ->: mu*S
  - V ->: mu*V
  - I ->: (mu + d)*I
  - R ->: mu*R
