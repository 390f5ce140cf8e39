# Ross and Macdonald's model with a latent stage in the mosquito, in infected shares alone.
# new_infections: {x: m*a*b*z*(1 - x), y: a*c*x*(1 - y - z)}
model:
  source: after Aron and May (1982)
  compartments: {x: 0.01, y: 0, z: 0}
  infected: [x, y, z]
  count: [x]
  parameters: {m: 2, a: 0.3, b: 0.5, c: 0.5, r: 0.01, g: 0.12, n: 10}
  equations:
    x: m*a*b*z*(1 - x) - r*x
    y: a*c*x*(1 - y - z) - (g + 1/n)*y
    z: y/n - g*z
sweep:
  g: [0.08, 0.15, 0.3, 0.5]
  m: [0.01, 0.03, 0.06, 0.1, 0.2, 0.4, 0.8, 1.5, 3, 10, 40]
time: 1000
