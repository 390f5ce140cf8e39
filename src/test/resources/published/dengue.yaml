# Dengue in a constant human population, with mosquitoes that also bite other animals.
# new_infections: {IH: betaH*b/(NH + m)*SH*IV, IV: betaV*b/(NH + m)*SV*IH}
model:
  source: after Esteva and Vargas (1998)
  compartments: {SH: 9990, IH: 10, RH: 0, SV: 5000, IV: 0}
  infected: [IH, IV]
  count: [IH]
  parameters: {NH: 10000, m: 0, A: 2000, muH: 0.0000457, muV: 0.25, b: 0.5, betaH: 0.75, betaV: 1, gammaH: 0.1428}
  flows:
    - -> SH: muH*NH
    - SH -> IH: betaH*b/(NH + m)*SH*IV
    - IH -> RH: gammaH*IH
    - SH ->: muH*SH
    - IH ->: muH*IH
    - RH ->: muH*RH
    - -> SV: A
    - SV -> IV: betaV*b/(NH + m)*SV*IH
    - SV ->: muV*SV
    - IV ->: muV*IV
sweep:
  m: [0, 5000, 20000]
  A: {from: 200, to: 5800, step: 400}
time: 730
