# Two strains, of which the second can take over hosts of the first.
compartments: {S: 0.8, A: 0.1, B: 0.1}
infected: [A, B]
parameters: {a: 4, b: 2, s: 0.5}
flows:
  - S -> A: a*S*A
  - S -> B: b*S*B
  - A -> B: s*b*A*B
  - A -> S: A
  - B -> S: B
