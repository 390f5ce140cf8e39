# A parasite that passes to all offspring and by contact. It can reach every host.
# Infected births may or may not be called new infections.
# new_infections: {Y: by*Y*(1 - X - Y) + c*X*Y}
# new_infections: {Y: c*X*Y}
model:
  source: after Lipsitch, Nowak, Ebert and May (1995)
  compartments: {X: 0.8, Y: 0.01}
  infected: [Y]
  parameters: {bx: 1, by: 0.6, ux: 0.2, uy: 0.3, c: 0.5}
  equations:
    dX/dt: bx*X*(1 - X - Y) - ux*X - c*X*Y
    dY/dt: by*Y*(1 - X - Y) - uy*Y + c*X*Y
sweep:
  by: [0.2, 0.55, 0.95]
  c: {from: 0.043, to: 1.163, step: 0.08}
time: 500
