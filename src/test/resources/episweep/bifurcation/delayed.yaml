# People react to the prevalence of tau ago. Around I = 1 - 1/beta this is x' = -(beta - 1)*x(t - tau).
compartments: {S: 0.9, I: 0.1}
infected: [I]
parameters: {beta: 1.25, tau: 1}
flows:
  - S -> I: beta*S(t - tau)*I
  - I -> S: I
