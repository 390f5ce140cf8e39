# Merozoites are used up by the red cells that they invade, and an infected cell bursts into r of them.
# new_infections: {y: beta*x*s}
model:
  source: after Anderson, May and Gupta (1989)
  compartments: {x: 120, y: 0, s: 0.001}
  infected: [y, s]
  count: [y]
  parameters: {Lambda: 1, mu: 1/120, beta: 0.1, alpha: 0.2, r: 16, d: 72}
  equations:
    x: Lambda - mu*x - beta*x*s
    y: beta*x*s - alpha*y
    s: alpha*r*y - d*s - beta*x*s
sweep:
  r: [8, 16, 32]
  beta: [0.01, 0.015, 0.025, 0.03, 0.045, 0.06, 0.08, 0.1, 0.15, 0.2, 0.3, 0.5, 0.8, 1.5]
time: 400
