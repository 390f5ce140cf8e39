# The mean worm burden, with crowding and the chance that a female is mated. Below a breakpoint the worms die out.
model:
  source: after Anderson and May (1985)
  compartments: {M: 2}
  infected: [M]
  parameters: {R: 3, mu: 1, k: 0.5, z: 0.93}
  define:
    crowding: (1 + M*(1 - z)/k)^(-k - 1)
    mated: 1 - ((1 + M*(1 - z)/k)/(1 + M*(2 - z)/(2*k)))^(k + 1)
  equations:
    M: mu*R*crowding*mated*M - mu*M
  new_infections: {M: mu*R*crowding*mated*M}
sweep:
  k: [0.1, 0.5, 3]
  R: {from: 1, to: 3.8, step: 0.2}
time: 60
