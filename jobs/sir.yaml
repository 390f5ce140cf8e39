# yaml-language-server: $schema=../schemas/job.schema.json
# SIR with recruitment, from the study's disease-free case (beta 0.001) to its endemic one (0.1).
model: sir
sweep:
  beta: {from: 0.001, to: 0.1, step: 0.001}
time: 100
trajectories: {every: 1}
