"""Two ways to find all non-negative roots with infection of a system of equations."""
import itertools
import re
import subprocess
from dataclasses import dataclass

import mpmath as mp
import numpy as np
import sympy as sp

mp.mp.dps = 50
STARTS_ON_A_FACE = 2000
SECONDS_FOR_A_BASIS = 20
# Singular prints 40 digits, so anything smaller than this is a zero.
ZERO = mp.mpf("1e-25")


@dataclass(frozen=True)
class Equations:
    """One rate for each unknown, all to be zero, and the linear totals that make dependent rates determinate."""

    unknowns: list[sp.Symbol]
    rates: list[sp.Expr]
    totals: list[sp.Expr]
    infected: list[sp.Symbol]
    # The size of the largest initial value, around which Newton's starts are spread.
    scale: float


def by_groebner_basis(equations: Equations) -> list[list[mp.mpf]] | None:
    """Every complex root, from an exact basis; None if the rates are not rational or Singular finds no finite set."""
    if not all(rate.is_rational_function(*equations.unknowns) for rate in equations.rates):
        return None
    field, *variables = sp.field([f"x{k}" for k in range(len(equations.unknowns))], sp.QQ)
    renamed = {old: new.as_expr() for old, new in zip(equations.unknowns, variables)}
    fractions = [field(rate.xreplace(renamed)) for rate in equations.rates + equations.totals]
    nonzero = {factor for fraction in fractions for factor, _ in fraction.denom.factor_list()[1]}
    nonzero.add(field(sum(equations.infected).xreplace(renamed)).numer)
    # Rabinowitsch's trick: w·g = 1 removes the roots at which g is zero.
    ideal = [str(fraction.numer) for fraction in fractions] + [f"w{k}*({g})-1" for k, g in enumerate(nonzero)]
    names = [f"w{k}" for k in range(len(nonzero))] + list(map(str, variables))
    script = f"""
        LIB "solve.lib";
        ring r = 0, ({",".join(names)}), dp;
        option(redSB);
        ideal basis = slimgb(ideal({",".join(ideal).replace("**", "^")}));
        if (dim(basis) == 0) {{
            def numbers = solve(basis, 40, 0, 120, "nodisplay");
            setring numbers;
            for (int k = 1; k <= size(SOL); k++) {{ "root " + string(SOL[k]); }}
            "finite";
        }} else {{ if (dim(basis) < 0) {{ "finite"; }} }}
        quit;"""
    try:
        printed = subprocess.run(
            ["Singular", "-q"], input=script, capture_output=True, text=True, timeout=SECONDS_FOR_A_BASIS
        ).stdout
    except subprocess.TimeoutExpired:
        return None
    if "finite" not in printed or "?" in printed:
        return None
    roots = []
    for line in re.findall(r"^root (.*)$", printed, re.MULTILINE):
        parts = [sp.sympify(text, {"i": sp.I}).as_real_imag() for text in line.split(",")[len(nonzero) :]]
        if all(abs(imaginary) <= ZERO * (1 + abs(real)) and real > -ZERO for real, imaginary in parts):
            roots.append([mp.mpf(real) if real > ZERO else mp.mpf(0) for real, _ in parts])
    return roots


def by_newton(equations: Equations) -> list[list[mp.mpf]]:
    """The roots that Newton's method reaches from random starts, on each face where some unknowns stay at zero."""
    roots = []
    for absent in invariant_faces(equations):
        present = [x for x in equations.unknowns if x not in absent]
        zeros = dict.fromkeys(absent, 0)
        # Rates per head have no root at zero to attract the iteration.
        residuals = {x: rate.xreplace(zeros) / x for x, rate in zip(equations.unknowns, equations.rates) if x in present}
        totals = [sp.sympify(total.xreplace(zeros)) for total in equations.totals]
        if any(total.is_number for total in totals):
            continue
        if totals:
            for pivot, total in zip(sp.Matrix(totals).jacobian(present).rref()[1], totals):
                residuals[present[pivot]] = total
        for root in positive_roots(sp.Matrix(list(residuals.values())), present, equations.scale):
            roots.append([root[present.index(x)] if x in present else mp.mpf(0) for x in equations.unknowns])
    return roots


def invariant_faces(equations: Equations) -> list[set[sp.Symbol]]:
    """The sets of unknowns whose rates vanish when they are all zero, and which leave some infection."""
    rates = sp.lambdify([equations.unknowns], equations.rates, "numpy")
    masks = np.array(list(itertools.product([1.0, 0.0], repeat=len(equations.unknowns)))).T
    state = masks * np.random.default_rng(1).uniform(0.1, 1, (len(masks), 1)) * equations.scale
    with np.errstate(all="ignore"):
        values = np.array([value + 0 * state[0] for value in rates(state)])
    closed = np.isfinite(values).all(axis=0) & ((values == 0) | (masks == 1)).all(axis=0)
    faces = [{x for x, kept in zip(equations.unknowns, mask) if not kept} for mask in masks.T[closed]]
    return [absent for absent in faces if not absent.issuperset(equations.infected)]


def positive_roots(residuals: sp.Matrix, unknowns: list[sp.Symbol], scale: float) -> list[list[mp.mpf]]:
    """Damped Newton in the logarithms, on all starts at once, and then in 50 digits on each distinct root."""
    n = len(unknowns)
    jacobian = residuals.jacobian(unknowns)
    evaluate = sp.lambdify([unknowns], list(residuals) + list(jacobian), "numpy", cse=True)
    random = np.random.default_rng(1)
    decades = random.uniform(0, 1, (STARTS_ON_A_FACE, 1)) * random.uniform(-8, 3, (STARTS_ON_A_FACE, n))
    x = scale * 10**decades
    found = []
    with np.errstate(all="ignore"):
        for _ in range(120):
            values = np.array([value + 0 * x[:, 0] for value in evaluate(x.T)]).T
            slopes = values[:, n:].reshape(-1, n, n) * x[:, None, :]
            sizes = np.abs(slopes).max(axis=2)
            slopes, values = slopes / sizes[:, :, None], values[:, :n] / sizes
            usable = np.isfinite(values).all(axis=1) & (np.abs(np.linalg.det(slopes)) > 1e-200)
            x, step = x[usable], -np.linalg.solve(slopes[usable], values[usable][:, :, None])[:, :, 0]
            length = np.abs(step).max(axis=1)
            x = x * np.exp(step / np.maximum(1, length / 1.5)[:, None])
            for root in x[length < 1e-8]:
                if not any(np.abs(root / other - 1).max() < 1e-5 for other in found):
                    found.append(root)
            x = x[(length >= 1e-8) & (x.min(axis=1) > 1e-18 * scale) & (x.max(axis=1) < 1e12 * scale)]
            if not len(x):
                break
    function, derivative = (sp.lambdify([unknowns], matrix, "mpmath") for matrix in (residuals, jacobian))
    polished = (polish(function, derivative, root) for root in found)
    return [root for root in polished if root is not None]


def polish(function, derivative, guess: np.ndarray) -> list[mp.mpf] | None:
    """None if the guess was only a zero of the rounded rates."""
    x = mp.matrix(guess.tolist())
    for _ in range(8):
        try:
            step = mp.lu_solve(derivative(list(x)), function(list(x)))
        except ZeroDivisionError:
            return None
        x -= step
        if any(abs(value / first - 1) > 1e-5 for value, first in zip(x, guess)):
            return None
        if all(abs(change / value) < ZERO for change, value in zip(step, x)):
            return list(x)
    return None
