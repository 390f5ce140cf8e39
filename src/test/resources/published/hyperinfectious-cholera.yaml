# Freshly shed vibrios are 700 times as infectious for five hours, while people are replaced in thirty years.
# new_infections: {I: S*(bL*BL/(kL + BL) + bH*BH/(kH + BH))}
model:
  source: after Hartley, Morris and Smith (2006)
  compartments: {S: 9999, I: 1, R: 0, BH: 0, BL: 0}
  infected: [I, BH, BL]
  count: [I]
  parameters: {N: 10000, b: 1/(30*365), bL: 0.2, bH: bL, kL: 1000000, kH: kL/700, gamma: 0.2, chi: 4.8, xi: 10, dL: 1/30}
  equations:
    S: b*N - bL*S*BL/(kL + BL) - bH*S*BH/(kH + BH) - b*S
    I: bL*S*BL/(kL + BL) + bH*S*BH/(kH + BH) - (gamma + b)*I
    R: gamma*I - b*R
    BH: xi*I - chi*BH
    BL: chi*BH - dL*BL
sweep:
  xi: [0.3, 1, 3, 10]
  bL: [0.005, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 1]
time: 365
