# Two groups of women and two of men, in head counts, with the susceptibles written as c - y.
# new_infections: {y1: b*(c1 - y1)*(8*y3 + y4), y2: b*(c2 - y2)*(y3 + 0.2*y4), y3: b/2*(c3 - y3)*(8*y1 + y2), y4: b/2*(c4 - y4)*(y1 + 0.2*y2)}
model:
  source: after Lajmanovich and Yorke (1976)
  compartments: {y1: 5, y2: 0, y3: 0, y4: 0}
  infected: [y1, y2, y3, y4]
  parameters: {b: 0.00001, c1: 500, c2: 9500, c3: 800, c4: 9200, women: 0.0125, men: 0.05}
  equations:
    y1: b*(c1 - y1)*(8*y3 + y4) - women*y1
    y2: b*(c2 - y2)*(y3 + 0.2*y4) - women*y2
    y3: b/2*(c3 - y3)*(8*y1 + y2) - men*y3
    y4: b/2*(c4 - y4)*(y1 + 0.2*y2) - men*y4
sweep:
  women: [0.0125, 0.03, 0.1]
  b: {from: 0.000001, to: 0.000029, step: 0.000002}
time: 1500
