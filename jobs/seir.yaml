# yaml-language-server: $schema=../schemas/job.schema.json
# The same population with a latent stage: transmission against the rate of becoming infectious.
model: seir
sweep:
  beta: {from: 0.001, to: 0.1, step: 0.001}
  sigma: {from: 0.1, to: 1, step: 0.1}
time: 100
