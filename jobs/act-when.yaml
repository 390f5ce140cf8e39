# yaml-language-server: $schema=../schemas/job.schema.json
# How strict must measures be to keep hospitals within their beds, and what does waiting cost?
# The mobility and all the rates are made up. The measures begin on the swept date and last to the end.
model:
  start: 2021-03-01
  compartments: {S: 999900, E: 50, I: 50, H: 0, R: 0}
  infected: [E, I]
  parameters:
    beta: 0.45
    sigma: 1/3
    gamma: 1/5
    severe: {value: 0.02, about: the share of cases that need a bed}
    stay: {value: 10, about: days in hospital}
    cut: {value: 0, min: 0, max: 1, about: the share of contacts that the measures prevent}
    begin: {value: 2021-04-01, about: the day on which the measures begin}
  series:
    mobility: {file: ../data/made-up-mobility.csv, time: date, column: mobility, interpolation: linear}
    measures: {times: [0, begin], values: [1, 1 - cut]}
  flows:
    - S -> E: beta*mobility*measures*S*I/1e6
    - E -> I: sigma*E
    - I -> H: severe*gamma*I
    - I -> R: (1 - severe)*gamma*I
    - H -> R: H/stay
parameters: {beds: 1000}
sweep:
  begin: {from: 2021-03-15, to: 2021-05-17, step: 7}
  beds: [500, 1000, 2000]
solve: {vary: cut, between: [0, 1], so_that: fullest = beds}
outputs:
  fullest: {peak: H}
  turning: {first_time: r_effective < 1}
  in_bed_in_july: {value: H, at: 2021-07-01}
trajectories:
  every: 7
  columns:
    cases: {integral: new_infections}
    rt: {value: r_effective}
time: 2022-02-28
