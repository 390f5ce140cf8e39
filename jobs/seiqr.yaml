# yaml-language-server: $schema=../schemas/job.schema.json
# COVID-19: the share of the exposed who are quarantined (p) against the rate of isolating the infectious (phi).
model: seiqr
sweep:
  p: {from: 0, to: 1, step: 0.01}
  phi: [0.2, 0.291, 0.4, 0.5, 0.7]
  eta: [0, 0.0584]
time: 2000
