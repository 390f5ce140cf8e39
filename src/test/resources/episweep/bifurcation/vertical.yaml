# The infected breed true, so they can replace the susceptibles altogether.
compartments: {S: 0.5, I: 0.1}
infected: [I]
new_infections: {I: beta*S*I + by*I*(1 - S - I)}
parameters: {beta: 0.5, bx: 1, by: 0.6, ux: 0.1, uy: 0.3}
equations:
  S: bx*S*(1 - S - I) - ux*S - beta*S*I
  I: by*I*(1 - S - I) + beta*S*I - uy*I
