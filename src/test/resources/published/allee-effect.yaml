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
  sigma: [1, 1.2, 1.3, 1.5, 2, 2.5, 3, 3.5, 3.8, 4, 4.05, 4.1, 4.15, 4.2, 4.25, 4.3, 4.4, 4.6, 5, 6, 8, 12]
time: 2000
