# Two diseases, each of which makes its hosts s times as open to the other.
compartments: {S: 0.8, A: 0.1, B: 0.1, C: 0}
infected: [A, B, C]
parameters: {a: 2, b: 2, s: 3, g: 1, mu: 0.1}
define: {fa: a*(A + C), fb: b*(B + C)}
flows:
  - S -> A: fa*S
  - S -> B: fb*S
  - A -> C: s*fb*A
  - B -> C: s*fa*B
  - A -> S: g*A
  - B -> S: g*B
  - C -> A: g*C
  - C -> B: g*C
