# The cycle of West Nile virus between mosquitoes and birds, which it kills. Fewer birds are each bitten more often.
# new_infections: {Mi: b*beta1*Mu*Bi/NB, Bi: b*beta2*Mi*Bu/NB}
model:
  source: after Bowman, Gumel, van den Driessche, Wu and Zhu (2005)
  compartments: {Mu: 10000, Mi: 500, Bu: 1000, Bi: 10}
  infected: [Mi, Bi]
  count: [Bi]
  parameters: {PiM: 700, PiB: 10, muM: 0.07, muB: 0.01, dB: 0.1, b: 0.09, beta1: 0.16, beta2: 0.88}
  define: {NB: Bu + Bi}
  equations:
    dMu/dt: PiM - b*beta1*Mu*Bi/NB - muM*Mu
    dMi/dt: b*beta1*Mu*Bi/NB - muM*Mi
    dBu/dt: PiB - b*beta2*Mi*Bu/NB - muB*Bu
    dBi/dt: b*beta2*Mi*Bu/NB - (muB + dB)*Bi
sweep:
  dB: [0.005, 0.05, 0.15]
  b: {from: 0.015, to: 0.12, step: 0.0075}
time: 2000
