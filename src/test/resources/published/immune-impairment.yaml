# A virus that both stimulates and impairs the immune response, so that control and escape can both be stable.
model:
  source: after Komarova, Barnes, Klenerman and Wodarz (2003)
  compartments: {y: 1, z: 1}
  infected: [y]
  parameters: {r: 3, k: 10, a: 0.5, p: 1, c: 2, eta: 0.8, b: 0.4, q: 0.3}
  equations:
    y: r*y*(1 - y/k) - a*y - p*y*z
    z: c*y*z/(1 + eta*y) - b*z - q*y*z
  new_infections: {y: r*y*(1 - y/k)}
sweep:
  r: [0.4, 0.7, 3]
  q: {from: 0.05, to: 1.17, step: 0.08}
time: 200
