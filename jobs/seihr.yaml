# yaml-language-server: $schema=../schemas/job.schema.json
# SARS-CoV-2 with constant vaccination (theta3), without and with the study's treatment rates.
model: seihr
sweep:
  theta3: {from: 0, to: 0.5, step: 0.005}
  theta1: [0, 0.7]
  theta2: [0, 0.24]
time: 100
outputs:
  peak_hospital: {peak: H}
