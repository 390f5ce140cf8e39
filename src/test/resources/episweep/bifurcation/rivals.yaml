# Two strains with partial cross-immunity, in head counts.
compartments: {S: N - 2, A: 1, B: 1, RA: 0, RB: 0, A2: 0, B2: 0}
infected: [A, B, A2, B2]
parameters: {N: 1e6, a: 2, b: 2, g: 1, h: 1, mu: 0.01, s: 0.5}
define: {fa: a*(A + A2)/N, fb: b*(B + B2)/N}
flows:
  - -> S: mu*N
  - S -> A: fa*S
  - S -> B: fb*S
  - A -> RA: g*A
  - B -> RB: h*B
  - RA -> B2: s*fb*RA
  - RB -> A2: s*fa*RB
  - A2 ->: (g + mu)*A2
  - B2 ->: (h + mu)*B2
  - S ->: mu*S
  - A ->: mu*A
  - B ->: mu*B
  - RA ->: mu*RA
  - RB ->: mu*RB
