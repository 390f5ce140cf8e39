"""Time courses, by SciPy's LSODA, which is a multistep method where the engine's are Runge-Kutta and Rosenbrock."""
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import sympy as sp
from scipy.integrate import odeint, solve_ivp

from jobs import ON, TIME, System

# So small that the error is relative in effect, and a deep trough keeps the wave after it.
ABSOLUTE = 1e-140
# Stands in for zero: far below that error, and far above the numbers that LSODA cannot divide by.
SMALLEST = 1e-160
# A population below this share of its start has died out.
GONE = 1e-25
SLIDING = None


@dataclass(frozen=True)
class Piece:
    """A stretch of a run with smooth rates: its states at evenly spaced times, and the most counted infected in it."""

    states: np.ndarray
    peak: float


@dataclass(frozen=True)
class Course:
    final: np.ndarray
    # The integral of each rate that was asked for.
    integrals: np.ndarray
    peak: float
    # The heights of the waves of the counted infected, and the troughs between them.
    crests: np.ndarray
    troughs: np.ndarray
    # A trough was too deep to follow, so a later wave may be missing or misplaced.
    too_deep: bool


def positive(state: np.ndarray) -> list[float]:
    """The state with a trace in place of each zero, at which powers and shares can be evaluated."""
    return [value if value > SMALLEST else SMALLEST for value in state.tolist()]


def solve(rates, times, start: np.ndarray, relative: float, absolute) -> np.ndarray:
    states, report = odeint(
        rates, start, times, tfirst=True, rtol=relative, atol=absolute, h0=1e-9, mxstep=10**7, full_output=True
    )
    if "successful" not in report["message"] or not np.isfinite(states).all():
        raise ArithmeticError(report["message"])
    return states


def stop_when(function, direction: int):
    function.terminal, function.direction = True, direction
    return function


def absolute_tolerances(system: System, integrals: int) -> np.ndarray:
    """Only integrals and the uninfected that others feed have a floor. They cannot multiply from a trace."""
    fed = [i in system.uninfected and system.rates[i].subs(x, 0) != 0 for i, x in enumerate(system.state)]
    return np.where(fed + [True] * integrals, 1e-16 * system.start.sum(), ABSOLUTE)


def pulsed_pieces(system: System, field, y: np.ndarray, relative: float, samples: int) -> Iterator[Piece]:
    """One piece from each pulse to the next, or one for the whole run if there are none."""
    n = len(system.state)
    period, after = system.pulse or (system.time, system.state)
    pulse, absolute = sp.lambdify([system.state], after), absolute_tolerances(system, len(y) - n)

    def run(times: np.ndarray, y: np.ndarray) -> np.ndarray:
        return solve(lambda t, y: field(t, positive(y[:n]), 0), times, y, relative, absolute)

    for begin in np.arange(0, system.time, period):
        times = np.linspace(begin, min(begin + period, system.time), int(samples * period / system.time))
        states = run(times, np.append(pulse(y[:n]), y[n:]))
        # The stretches on both sides of the highest samples are run again, a thousand times as finely.
        highest = np.argsort(states[:, system.counted].sum(axis=1))[-6:]
        around = [(max(k - 1, 0), min(k + 1, len(times) - 1)) for k in highest]
        finer = np.concatenate([run(np.linspace(times[a], times[b], 2001), states[a]) for a, b in around])
        yield Piece(states, finer[:, system.counted].sum(axis=1).max())
        y = states[-1]


def switched_pieces(system: System, field, y: np.ndarray, relative: float, samples: int) -> Iterator[Piece]:
    """One piece from each crossing of the switch to the next. Where both sides point at it, the state slides along it."""
    n = len(system.state)
    height = sp.lambdify([system.state], system.switch, "math")
    across = sp.lambdify([system.state, ON], system.rate_of_switch(), "math")
    options = {"rtol": relative, "atol": absolute_tolerances(system, len(y) - n), "first_step": 1e-9}

    def rates(t, y):
        x = positive(y[:n])
        return field(t, x, across(x, 0) / (across(x, 0) - across(x, 1)) if side is SLIDING else side)

    t, side = 0.0, system.side(system.start)
    while t < system.time:
        if side is SLIDING:
            events = [stop_when(lambda _, y: across(y[:n], 0), -1), stop_when(lambda _, y: across(y[:n], 1), 1)]
        else:
            # The margin keeps a piece that starts on the threshold from ending at once.
            margin = (2 * side - 1) * 1e-12 * system.start.max()
            events = [stop_when(lambda _, y: height(y[:n]) + margin, 1 - 2 * side)]
        piece = solve_ivp(rates, (t, system.time), y, "LSODA", events=events, dense_output=True, **options)
        assert piece.success, piece.message
        states = piece.sol(np.linspace(t, piece.t[-1], samples)).T
        yield Piece(states, states[:, system.counted].sum(axis=1).max())
        t, y = piece.t[-1], piece.y[:, -1]
        if side is SLIDING:
            side = len(piece.t_events[1])
        else:
            side = SLIDING if across(y[:n], 0) > 0 > across(y[:n], 1) else 1 - side


def maxima(values: np.ndarray) -> np.ndarray:
    """The vertex of the parabola through each local maximum and its two neighbours."""
    k = np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1
    rise, fall = values[k] - values[k - 1], values[k] - values[k + 1]
    return values[k] + (rise - fall) * ((rise - fall) / (rise + fall)) / 8


def could_regrow_unseen(system: System, states: np.ndarray) -> bool:
    """Whether compartments that have sunk into the absolute error are later able to grow."""
    has_sunk = np.logical_or.accumulate((states < 1e10 * ABSOLUTE) & (np.maximum.accumulate(states) > 1e-100))
    for k in np.linspace(0, len(states) - 1, 30, dtype=int):
        sunk = np.flatnonzero(has_sunk[k])
        if len(sunk):
            jacobian = np.array(system.jacobian(positive(states[k]), 0).tolist(), float)
            if np.linalg.eigvals(jacobian[np.ix_(sunk, sunk)]).real.max() > 1e-9:
                return True
    return False


def integrate(system: System, integrands: list[sp.Expr], relative: float, samples: int) -> Course:
    field = sp.lambdify([TIME, system.state, ON], system.rates + integrands, "math", cse=True)
    start, n = np.append(system.start, [0.0] * len(integrands)), len(system.state)
    pieces = list((pulsed_pieces if system.switch is None else switched_pieces)(system, field, start, relative, samples))
    counted = [piece.states[:, system.counted].sum(axis=1) for piece in pieces]
    crests = np.concatenate([maxima(values) for values in counted])
    troughs = np.concatenate([-maxima(-values) for values in counted])
    states = np.concatenate([piece.states for piece in pieces])
    peak = max(piece.peak for piece in pieces)
    too_deep = could_regrow_unseen(system, states[:, :n])
    return Course(states[-1, :n], states[-1, n:], peak, crests, troughs, too_deep)


def settle_without_infection(system: System, start: np.ndarray) -> np.ndarray | None:
    """Where the uninfected come to rest, or None if they grow without end."""
    moving = [i for i in system.uninfected if i in system.active]
    state = np.where([i in system.infected for i in range(len(start))], 0, start)
    if not moving:
        return state

    def rates(t, y):
        state[moving] = y
        return np.array(system.field(t, [value or SMALLEST for value in state.tolist()], 0))[moving]

    scale, rest = system.start.max(), state[moving]
    for doublings in range(-6, 30):
        before, rest = rest, solve(rates, [0, system.time * 2**doublings], rest, 1e-11, 1e-20 * scale)[-1]
        rest[(rest < 1e-17 * scale) & (rest < before)] = 0
        if rest.max() > 1e12 * scale:
            return None
        at_rest = np.abs(rates(0, rest)).max() < 1e-100
        if at_rest or doublings > 0 and np.allclose(rest, before, rtol=1e-11, atol=1e-100):
            state[moving] = np.where(rest > 1e-100, rest, 0)
            return state
    raise ArithmeticError("the uninfected do not settle")


def hosts_die_out(system: System, state: np.ndarray, horizon: float) -> bool:
    hosts, absolute = [i for i in system.hosts if i in system.active], absolute_tolerances(system, 0)
    absolute[hosts] = np.minimum(absolute[hosts], GONE * absolute[hosts])
    for span in np.diff(np.geomspace(system.time / 100, horizon, 60)):
        state = solve(lambda t, y: system.field(t, positive(y), 0), [0, span], state, 1e-9, absolute)[-1]
        if state[hosts].sum() < GONE * system.start[hosts].sum():
            return True
    return False
