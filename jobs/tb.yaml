# yaml-language-server: $schema=../schemas/job.schema.json
# Tuberculosis: transmission from patients at home against the share treated in hospital,
# with and without a return home (omega2).
model: tb
sweep:
  omega2: [0, 0.069]
  beta1: {from: 0.01, to: 0.6, step: 0.01}
  theta: {from: 0, to: 1, step: 0.02}
time: 500
