# Rabies in foxes with logistic growth. It needs a threshold density, and cycles in rich habitats.
# new_infections: {I: beta*X*Y}
model:
  source: after Anderson, Jackson, May and Smith (1981)
  compartments: {X: K, I: 0, Y: 0.01}
  infected: [I, Y]
  parameters: {a: 1, b: 0.5, K: 2, gamma: (a - b)/K, beta: 80, sigma: 13, alpha: 73}
  define: {N: X + I + Y}
  equations:
    dX/dt: (a - b)*X - gamma*X*N - beta*X*Y
    dI/dt: beta*X*Y - (sigma + b + gamma*N)*I
    dY/dt: sigma*I - (alpha + b + gamma*N)*Y
sweep:
  sigma: [6, 13, 26]
  K: [0.3, 0.6, 0.9, 1.1, 1.5, 2, 3, 4, 6, 8, 10, 12, 15, 20]
time: 60
