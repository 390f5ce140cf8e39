# Two like patches. Their common equilibrium splits in a pitchfork, where the rates of their difference cancel.
compartments: {S: 0.5, I: 0.5, T: 0.5, J: 0.5}
infected: [I, J]
parameters: {beta: 5, m: 0.1}
flows:
  - S -> I: beta*S*I^2
  - T -> J: beta*T*J^2
  - I -> S: I
  - J -> T: J
  - I -> J: m*I
  - J -> I: m*J
  - S -> T: m*S
  - T -> S: m*T
