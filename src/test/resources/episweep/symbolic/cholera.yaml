compartments: {S: 1000, I: 1, B: 0}
infected: [I, B]
count: [I]
parameters: {n: 0.01, H: 1000, a: 0.5, K: 1e5, r: 0.2, e: 10, m: 0.33}
flows:
  - -> S: n*H
  - S ->: n*S
  - S -> I: a*B/(K + B)*S
  - I ->: r*I
  - -> B: e*I
  - B ->: m*B
