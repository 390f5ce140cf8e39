# A host with a strong Allee effect, written for the total P. The disease can push it below its threshold.
# new_infections: {I: sigma*(P - I)*I}
model:
  source: after Hilker, Langlais and Malchow (2009)
  compartments: {P: 1, I: 0.01}
  infected: [I]
  parameters: {r: 0.2, u: 0.1, d: 0.25, alpha: 0.1, sigma: 3}
  equations:
    P: r*(1 - P)*(P - u)*P - alpha*I
    I: sigma*(P - I)*I - (alpha + d + r*u + P)*I
sweep:
  alpha: [0.05, 0.1]
  sigma: {from: 1, to: 6.25, step: 0.25}
time: 2000
