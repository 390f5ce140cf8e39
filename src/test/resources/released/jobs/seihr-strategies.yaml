model: seihr
parameters: {treatment: 1, vaccination: 1, price: 0.5}
sweep:
  price: [0.5]
  treatment: [0, 1]      # an upper bound of 0 rules the intervention out
  vaccination: [0, 1]
control:
  controls: {theta1: [0, treatment], theta2: [0, treatment], theta3: [0, vaccination]}
  minimize: I + H + price*(theta1^2 + theta2^2 + theta3^2)
time: 100
outputs:
  peak_hospital: {peak: H}
  vaccinated: {integral: theta3*S}
