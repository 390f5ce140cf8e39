# Two SIS infections, each of which multiplies the susceptibility to the other by xi.
# A second infection may or may not be called a new one.
# new_infections: {A: fa*S, B: fb*S}
# new_infections: {A: fa*S, B: fb*S, AB: xi*(fb*A + fa*B)}
model:
  source: after Chen, Ghanbarnejad and Brockmann (2017)
  compartments: {S: 0.7, A: 0.1, B: 0.1, AB: 0.1}
  infected: [A, B, AB]
  parameters: {R: 0.9, xi: 5}
  define: {fa: R*(A + AB), fb: 0.9*R*(B + AB)}
  flows:
    - S -> A: fa*S
    - S -> B: fb*S
    - A -> AB: xi*fb*A
    - B -> AB: xi*fa*B
    - A -> S: A
    - B -> S: B
    - AB -> A: AB
    - AB -> B: AB
sweep:
  xi: [0.5, 3, 10]
  R: {from: 0.45, to: 1.5, step: 0.075}
time: 200
