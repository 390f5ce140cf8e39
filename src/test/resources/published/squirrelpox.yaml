# Grey squirrels compete with red ones, and carry a virus that kills only the red.
# new_infections: {IG: beta*SG*(IG + IR), IR: beta*SR*(IG + IR)}
model:
  source: after Tompkins, White and Boots (2003)
  compartments: {SG: 2, IG: 2, RG: 0, SR: 60, IR: 0}
  infected: [IG, IR]
  parameters: {aG: 1.2, aR: 1, b: 0.4, qG: 0.01, qR: 0.01, cR: 0.61, cG: 0.5, beta: 0.7, gamma: 13, alpha: 26}
  define: {HG: SG + IG + RG, HR: SR + IR}
  equations:
    SG: (aG - qG*(HG + cR*HR))*HG - b*SG - beta*SG*(IG + IR)
    IG: beta*SG*(IG + IR) - b*IG - gamma*IG
    RG: gamma*IG - b*RG
    SR: (aR - qR*(HR + cG*HG))*HR - b*SR - beta*SR*(IG + IR)
    IR: beta*SR*(IG + IR) - b*IR - alpha*IR
sweep:
  cG: [0.2, 0.5, 1.65]
  beta: {from: 0.06, to: 0.9, step: 0.06}
time: 100
