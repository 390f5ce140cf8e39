# Malaria with partly infectious immune people and logistic hosts and mosquitoes. Deaths bend the bifurcation backward.
# new_infections: {Eh: bites*bhv*Iv*Sh, Ev: bites*(bvh*Ih + bvr*Rh)*Sv}
model:
  source: after Chitnis, Cushing and Hyman (2006)
  compartments: {Sh: 400, Eh: 10, Ih: 30, Rh: 0, Sv: 1000, Ev: 100, Iv: 50}
  infected: [Eh, Ih, Rh, Ev, Iv]
  count: [Eh, Ih]
  parameters:
    {L: 0.033, psih: 0.000077, psiv: 0.4, bvh: 0.83, bvr: 0.083, bhv: 0.02, sv: 0.6, sh: 18, nuh: 0.083, nuv: 0.1,
     gamma: 0.0037, delta: 0.00035, rho: 0.0146, m1h: 0.000042, m2h: 0.0000001, m1v: 0.143, m2v: 0.00023}
  define:
    Nh: Sh + Eh + Ih + Rh
    Nv: Sv + Ev + Iv
    bites: sv*sh/(sv*Nv + sh*Nh)
    fh: m1h + m2h*Nh
    fv: m1v + m2v*Nv
  equations:
    Sh: L + psih*Nh + rho*Rh - bites*bhv*Iv*Sh - fh*Sh
    Eh: bites*bhv*Iv*Sh - nuh*Eh - fh*Eh
    Ih: nuh*Eh - gamma*Ih - fh*Ih - delta*Ih
    Rh: gamma*Ih - rho*Rh - fh*Rh
    Sv: psiv*Nv - bites*(bvh*Ih + bvr*Rh)*Sv - fv*Sv
    Ev: bites*(bvh*Ih + bvr*Rh)*Sv - nuv*Ev - fv*Ev
    Iv: nuv*Ev - fv*Iv
sweep:
  delta: [0.00003, 0.00035]
  sv: [0.3, 0.4, 0.5, 0.55, 0.57, 0.58, 0.585, 0.59, 0.594, 0.597, 0.6, 0.602, 0.604, 0.606, 0.61, 0.62, 0.65, 0.7, 0.8, 1]
time: 5000
