# Three strains in shares, of which the more virulent take over hosts from the milder. The susceptibles are 1 - y.
# A takeover may or may not be called a new infection.
# new_infections: {y1: b1*y1*(1 - y), y2: b2*y2*(1 - y), y3: b3*y3*(1 - y)}
# new_infections: {y1: b1*y1*(1 - y), y2: b2*y2*(1 - y + s*y1), y3: b3*y3*(1 - y + s*(y1 + y2))}
model:
  source: after Nowak and May (1994)
  compartments: {y1: 0.01, y2: 0.01, y3: 0.01}
  infected: [y1, y2, y3]
  parameters: {a: 4, u: 1, s: 1, v1: 0.8, v2: 1.7, v3: 3.1, b1: a*v1/(1 + v1), b2: a*v2/(1 + v2), b3: a*v3/(1 + v3)}
  define: {y: y1 + y2 + y3}
  equations:
    y1: b1*y1*(1 - y) - (u + v1)*y1 - s*y1*(b2*y2 + b3*y3)
    y2: b2*y2*(1 - y) - (u + v2)*y2 + s*b2*y2*y1 - s*b3*y2*y3
    y3: b3*y3*(1 - y) - (u + v3)*y3 + s*b3*y3*(y1 + y2)
sweep:
  s: [0.1, 0.4, 0.9, 2]
  a: {from: 3, to: 13, step: 1}
time: 200
