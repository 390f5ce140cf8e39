# Gonorrhoea in a small, very active core and a large periphery that mix in proportion, in infected shares.
# new_infections: {I1: k1*force*(1 - I1)/d, I2: k2*force*(1 - I2)/d}
model:
  source: after Hethcote and Yorke (1984)
  compartments: {I1: 0.01, I2: 0.001}
  infected: [I1, I2]
  parameters: {k1: 2, ratio: 10, k2: k1/ratio, core: 0.02, d: 25, b1: k1*core/(k1*core + k2*(1 - core))}
  define: {force: b1*I1 + (1 - b1)*I2}
  equations:
    dI1/dt: k1/d*force*(1 - I1) - I1/d
    dI2/dt: k2/d*force*(1 - I2) - I2/d
sweep:
  ratio: [3, 10, 40]
  k1: {from: 0.5, to: 7.5, step: 0.5}
time: 2000
