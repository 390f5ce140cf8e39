about: Contact follows a mood that rests at (3, 3), but from further than 1 away ends on a circle of radius 2
compartments: {S: 0.5, I: 0.1, u: {value: 3, signed: true}, v: {value: 3, signed: true}}
infected: [I]
parameters: {mu: 0.2, beta: 1, gamma: 0.3}
define:
  square: (u - 3)^2 + (v - 3)^2
  pull: -(square - 1)*(square - 4)/(20 + square^2)
equations:
  S: mu - mu*S - beta*u^2/9*S*I
  I: beta*u^2/9*S*I - (mu + gamma)*I
  u: pull*(u - 3) - (v - 3)
  v: pull*(v - 3) + (u - 3)
