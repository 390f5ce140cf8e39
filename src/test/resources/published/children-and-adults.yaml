# Two age classes with vaccination at birth, in shares and years. Infection is a thousand times faster than ageing.
# new_infections: {IC: SC*(bCC*IC + bCA*IA), IA: SA*(bCA*IC + bAA*IA)}
model:
  source: after Keeling and Rohani (2008)
  compartments: {SC: 0.1, IC: 0.0001, SA: 0.1, IA: 0.0001}
  infected: [IC, IA]
  parameters: {bCC: 400, bCA: bCC/10, bAA: bCC/5, gamma: 26, l: 1/15, mu: 1/60, nu: 1/75, p: 0}
  equations:
    SC: nu*(1 - p) - SC*(bCC*IC + bCA*IA) - l*SC
    IC: SC*(bCC*IC + bCA*IA) - gamma*IC - l*IC
    SA: l*SC - SA*(bCA*IC + bAA*IA) - mu*SA
    IA: l*IC + SA*(bCA*IC + bAA*IA) - gamma*IA - mu*IA
sweep:
  bCC: [100, 200, 400, 900]
  p: {from: 0, to: 1, step: 0.1}
time: 60
