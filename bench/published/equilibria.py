"""The equilibria of a system, their stability, and R0."""
from dataclasses import dataclass

import mpmath as mp
import numpy as np
import sympy as sp

import roots
from courses import settle_without_infection
from jobs import ON, System

# Derivatives are taken at this trace in place of 0, where I^p and the like have only a limit.
TRACE = mp.mpf("1e-200")
# At that trace, the slope of I^p is above this for any p up to 0.9.
INFINITE_SLOPE = 1e15
# A growth rate within this of 0 is 0: a disease-free state is known to about 14 digits.
MARGINAL = 1e-11


@dataclass(frozen=True)
class Equilibrium:
    state: np.ndarray
    growth: float
    # Held at the threshold of the switch, towards which the state moves in finite time.
    sliding: bool = False

    @property
    def stability(self) -> str:
        return "marginal" if abs(self.growth) < MARGINAL else "stable" if self.growth < 0 else "unstable"


def eigenvalues(matrix: mp.matrix, among: list[int]) -> list[complex]:
    block = [[mp.chop(matrix[i, j], 1e-40) for j in among] for i in among]
    if len(among) < 2:
        return [complex(row[0]) for row in block]
    return [complex(value) for value in mp.eig(mp.matrix(block), right=False)]


def with_trace(state) -> list[mp.mpf]:
    return [mp.mpf(value) or TRACE for value in state]


def has_imports(system: System) -> bool:
    state = with_trace(0 if i in system.infected else value for i, value in enumerate(system.probes()[0]))
    rates = sp.lambdify([system.state, ON], system.rates, "mpmath")(state, 0)
    return any(rates[i] > 1e-30 for i in system.infected)


def disease_free_start(system: System) -> np.ndarray:
    """The initial state with the infected returned to their susceptibles, wherever a total depends on that."""
    state = system.start.copy()
    laws = system.conservation_laws(list(range(len(state))))
    if system.has_degree_one() and not laws:
        laws = [[1] * len(state)]
    for i in system.infected:
        sources = [j for law in laws for j in system.uninfected if law[i] != 0 and law[j] == law[i]]
        if sources:
            state[sources[0]] += state[i]
        state[i] = 0
    return state


def invasion_rate(system: System, state: np.ndarray) -> float:
    """How fast a trace of infection grows among these uninfected."""
    clean = [0 if i in system.infected else value for i, value in enumerate(state)]
    jacobian = system.jacobian(with_trace(clean), system.side(clean))
    if any(jacobian[i, j] > INFINITE_SLOPE for i in system.infected for j in system.infected):
        return np.inf
    return max(value.real for value in eigenvalues(jacobian, system.infected))


def disease_free(system: System) -> Equilibrium | None:
    """None if cases are imported, or the population grows without end."""
    state = None if has_imports(system) else settle_without_infection(system, disease_free_start(system))
    if state is None:
        return None
    jacobian = system.jacobian(with_trace(state), system.side(state))
    # A zero among the uninfected is a direction along a family of equilibria.
    others = [value.real for value in eigenvalues(jacobian, system.uninfected) if abs(value) > MARGINAL]
    return Equilibrium(state, max([invasion_rate(system, state), *others]))


def next_generation(system: System, reading: list[sp.Expr], state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """F and V of van den Driessche and Watmough (2002)."""
    gains = sp.lambdify([system.state, ON], sp.Matrix(reading).jacobian(system.state), "mpmath")
    point = with_trace(0 if i in system.infected else value for i, value in enumerate(state)), system.side(state)
    new, block = gains(*point), np.ix_(system.infected, system.infected)
    return tuple(np.array(matrix.tolist(), float)[block] for matrix in (new, new - system.jacobian(*point)))


def reproduction_number(system: System, reading: list[sp.Expr], state: np.ndarray) -> float:
    """Infinite where the incidence has no finite slope at 0."""
    new, transitions = next_generation(system, reading, state)
    if new.max() > INFINITE_SLOPE:
        return np.inf
    return max(abs(np.linalg.eigvals(new @ np.linalg.inv(transitions))))


class EndemicSearch:
    """Finds the endemic equilibria at the points of one job, and counts how it found them."""

    # Newton's method also runs at every so many points that have a basis, and the two must agree.
    CHECK_EVERY = 6

    def __init__(self):
        self.by_basis = 0
        self.by_newton = 0

    def solve(self, equations: roots.Equations) -> list[list[mp.mpf]]:
        exact = roots.by_groebner_basis(equations) if self.by_newton < 2 + self.by_basis else None
        if exact is None:
            self.by_newton += 1
            return roots.by_newton(equations)
        self.by_basis += 1
        if self.by_basis % self.CHECK_EVERY == 0:
            found = np.array(roots.by_newton(equations), float)
            wanted = np.array(exact, float)
            same = len(found) == len(wanted) and all(any(np.allclose(a, b, 1e-9, 0) for b in found) for a in wanted)
            assert same, f"the basis gives {wanted}, and Newton's method {found}"
        return exact

    def equilibria(self, system: System) -> list[Equilibrium]:
        active = system.active
        unknowns = [system.state[i] for i in active]
        rates = [system.rates[i] for i in active]
        laws = system.conservation_laws(active)
        totals = [sum(w * (system.state[i] - system.initial[i]) for w, i in zip(law, active)) for law in laws]
        infected = [system.state[i] for i in system.infected]

        def whole(root: list[mp.mpf]) -> list[mp.mpf]:
            return [root[active.index(i)] if i in active else mp.mpf(0) for i in range(len(system.state))]

        def growth(jacobian: mp.matrix, neutral: int) -> float:
            return max(value.real for value in sorted(eigenvalues(jacobian, active), key=abs)[neutral:])

        found = []
        for side in (0,) if system.switch is None else (0, 1):
            one_side = [rate.subs(ON, side) for rate in rates]
            for root in map(whole, self.solve(roots.Equations(unknowns, one_side, totals, infected, system.start.max()))):
                if system.side(root) == side:
                    jacobian = system.jacobian(with_trace(root), side)
                    found.append(Equilibrium(np.array(root, float), growth(jacobian, len(laws))))
        if system.jumps():
            # Filippov's solution: on the threshold, the two sides are mixed so that the state stays on it.
            across = system.rate_of_switch()
            mixture = -across.subs(ON, 0) / across.diff(ON)
            sliding = sp.Matrix(system.rates).subs(ON, mixture).jacobian(system.state)
            held = roots.Equations([*unknowns, ON], [*rates, system.switch], totals, infected, system.start.max())
            for *root, mix in self.solve(held):
                if 0 < mix < 1:
                    point = dict(zip(system.state, whole(root)))
                    assert across.diff(ON).subs(point) < 0, "the threshold repels"
                    jacobian = mp.matrix(sliding.subs(point).tolist())
                    found.append(Equilibrium(np.array(whole(root), float), growth(jacobian, len(laws) + 1), True))
        return found
