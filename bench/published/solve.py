#!/usr/bin/env python3
"""Writes NAME.answers.csv beside each published model's job, by the definitions of docs/results.md.

Usage: bench/published/solve.py [NAME...]     (all of them by default)
"""
import csv
import sys
from collections import Counter

import numpy as np
import sympy as sp

import courses
from compare import JOBS, UNCHECKED, chosen_jobs
from equilibria import (
    EndemicSearch,
    Equilibrium,
    disease_free,
    invasion_rate,
    next_generation,
    reproduction_number,
)
from jobs import TIME, Job, System

Row = dict[str, str]


def digits(value: float, count: int = 8) -> str:
    return "0" if abs(value) < 1e-13 else f"{value:.{count}g}"


def any_of(choices) -> str:
    return "|".join(dict.fromkeys(choices))


def columns(system: System) -> list[str]:
    verdicts = "r0 regime outcome dfe_stability dfe_growth endemic_count endemic_stability endemic_growth".split()
    states = [f"{kind}_{name}" for kind in ("dfe", "endemic", "final") for name in system.names]
    return verdicts + states + ["peak_infected", "total_infections"]


def cells(kind: str, system: System, equilibrium: Equilibrium) -> Row:
    shown = range(len(system.names)) if kind == "dfe" else system.active
    row = {f"{kind}_{system.names[i]}": digits(equilibrium.state[i]) for i in shown}
    row[f"{kind}_stability"] = equilibrium.stability
    row[f"{kind}_growth"] = UNCHECKED if equilibrium.sliding else digits(equilibrium.growth)
    return row


def unchecked(system: System, prefix: str) -> Row:
    return {column: UNCHECKED for column in columns(system) if column.startswith(prefix)}


def endemic_cells(system: System, endemic: list[Equilibrium]) -> Row:
    """Describes the stable one with most infection, or else the one with most, unless that is a matter of reading."""
    row = {"endemic_count": str(len(endemic))}
    candidates = [one for one in endemic if one.stability == "stable"] or endemic
    leaders = {
        k
        for among in (system.infected, system.counted)
        for k, one in enumerate(candidates)
        if one.state[among].sum() >= (1 - 1e-7) * max(other.state[among].sum() for other in candidates)
    }
    if len(leaders) > 1:
        return unchecked(system, "endemic_") | row
    return row | (cells("endemic", system, candidates[leaders.pop()]) if leaders else {})


def regime(system: System, healthy: Equilibrium | None, endemic: list[Equilibrium]) -> list[str]:
    """The regimes that fit. There are several only where extinction is stable too, or R0 is exactly 1."""
    assert all(one.stability != "marginal" for one in endemic), "a point lies on a bifurcation"
    stable = sum(one.stability == "stable" for one in endemic)
    healthy_is = healthy.stability if healthy else "absent"
    if stable + (healthy_is == "stable") > 1:
        fitting = ["bistable"]
    elif stable:
        fitting = ["endemic", "bistable"] if healthy_is == "marginal" else ["endemic"]
    elif healthy_is == "marginal":
        fitting = ["threshold"]
    elif healthy_is == "stable":
        fitting = ["locally_disease_free" if endemic else "disease_free"]
    else:
        assert healthy or endemic, "no regime describes a population that outgrows its disease"
        fitting = ["oscillating" if endemic else "outbreak"]
    if healthy is None or not healthy.state[system.hosts].any():
        return fitting

    remnant = healthy.state.copy()
    remnant[system.hosts] *= 1e-6
    allee_effect = not courses.settle_without_infection(system, remnant)[system.hosts].any()
    if allee_effect and (stable or healthy_is == "stable"):
        fitting.append("bistable")
    if fitting == ["outbreak"]:
        if courses.hosts_die_out(system, system.start, 1e4 * system.time):
            return ["host_extinction"]
        assert not np.allclose(courses.settle_without_infection(system, remnant), healthy.state), "an equilibrium is missing"
    elif (allee_effect or fitting == ["oscillating"]) and courses.hosts_die_out(system, system.start, 10 * system.time):
        nearby = (one.state * np.linspace(1.001, 1.002, len(one.state)) for one in endemic)
        if fitting == ["oscillating"] and all(courses.hosts_die_out(system, x, 30 * system.time) for x in nearby):
            return ["host_extinction"]
        fitting.append("host_extinction")
    return fitting


def outcome(system: System, course: courses.Course, healthy: Equilibrium | None, endemic: list[Equilibrium]) -> str:
    """Each rule of docs/results.md is applied with a margin, inside which both answers are accepted."""
    extinction = 1e-6 * system.start.sum()
    fitting = []
    if course.final[system.counted].sum() < 2 * extinction:
        if healthy is None or healthy.stability == "marginal":
            return UNCHECKED
        settled = courses.settle_without_infection(system, course.final)
        regrowth = [invasion_rate(system, state) > 0 for state in (course.final, settled)]
        if not any(regrowth) and course.final[system.infected].sum() < extinction / 2:
            return "disease_free"
        if not all(regrowth):
            fitting.append("disease_free")
    for one in endemic:
        gap, size = np.abs(course.final - one.state)[system.active], one.state[system.active]
        if one.stability == "stable" and (gap <= np.where(size > 0, 0.02 * size, 0.02 * size.sum())).all():
            if not fitting and (gap <= np.where(size > 0, 0.005 * size, 1e-3 * extinction)).all():
                return "endemic"
            fitting.append("endemic")
    crests, troughs = course.crests, course.troughs
    if len(troughs) >= 2 and len(crests) >= 2:
        amplitude = abs(crests[-1] - troughs[-1])
        if len(troughs) >= 6 and not fitting and amplitude > 0.05 * crests[-1]:
            if np.ptp(crests[-5:]) < 1e-5 * amplitude and np.ptp(troughs[-5:]) < 1e-5 * troughs[-1]:
                return "oscillating"
        if np.abs(crests[-9:-1] - crests[-1]).min() < 0.02 * amplitude:
            fitting.append("oscillating")
    return any_of(fitting + ["transient"])


def counted_infections(system: System, reading: list[sp.Expr]) -> sp.Expr:
    """The new infections of the counted compartments, and of those that lead to them."""
    if system.counted == system.infected:
        return sum(reading)
    transitions = next_generation(system, reading, system.probes()[0])[1]
    leads_to = np.linalg.matrix_power(np.eye(len(transitions)) + (transitions < -1e-30), len(transitions)) > 0
    counted = [system.infected.index(i) for i in system.counted]
    return sum(reading[i] for k, i in enumerate(system.infected) if leads_to[counted, k].any())


def course_cells(system: System) -> tuple[Row, courses.Course | None]:
    """A value is left unchecked if a hundredfold tighter tolerance moves it, as chaos does. The course is then None."""
    integrands = [counted_infections(system, reading) for reading in system.readings]
    first = courses.integrate(system, integrands, relative=1e-11, samples=30_000)
    second = courses.integrate(system, integrands, relative=1e-13, samples=50_000)

    def cell(values, others) -> str:
        if first.too_deep or second.too_deep or not np.allclose(values, others, rtol=2e-5, atol=1e-10):
            return UNCHECKED
        return any_of(digits(value if abs(value) > 1e-10 else 0, 6) for value in np.atleast_1d(others))

    row = {f"final_{name}": cell(first.final[i], second.final[i]) for i, name in enumerate(system.names)}
    row["peak_infected"] = cell(first.peak, second.peak)
    row["total_infections"] = cell(first.integrals, second.integrals)
    return row, None if UNCHECKED in row.values() else second


def answers(system: System, search: EndemicSearch) -> Row:
    row, course = course_cells(system)
    if system.pulse or any(rate.has(TIME) for rate in system.rates):
        return row | unchecked(system, "dfe_") | {"r0": UNCHECKED, "regime": "time_varying", "outcome": UNCHECKED}

    def growth(state: np.ndarray) -> float:
        return sum(system.field(0, state, 0)) / state.sum()

    ray = disease_free(system.in_shares()) if system.has_degree_one() else None
    in_shares = ray is not None and abs(growth(ray.state)) > 1e-12
    healthy = ray if in_shares else disease_free(system)
    endemic = search.equilibria(system.in_shares() if in_shares else system)
    if healthy:
        numbers = [reproduction_number(system, reading, healthy.state) for reading in system.readings]
        finite = np.isfinite(numbers).all()
        row |= {"r0": any_of(map(digits, numbers))} | cells("dfe", system, healthy) if finite else unchecked(system, "dfe_")
    row |= endemic_cells(system, endemic)

    if in_shares:
        fitting = regime(system.in_shares(), healthy, endemic)
        if fitting == ["endemic"] and growth(ray.state) > 0:
            (attractor,) = (one for one in endemic if one.stability == "stable")
            fitting = ["host_extinction"] if growth(attractor.state) < 0 else fitting
    else:
        fitting = regime(system, healthy, endemic)
    row["regime"] = any_of(fitting)
    if "host_extinction" in fitting and ray is not None:
        # The shares come to rest while the head counts do not, so either may be reported.
        row |= unchecked(system, "endemic_")
    if in_shares or course is None:
        row["outcome"] = UNCHECKED
    elif "host_extinction" in fitting and course.final[system.hosts].sum() < 0.01 * system.start[system.hosts].sum():
        row["outcome"] = "disease_free|transient|host_extinction"
    else:
        row["outcome"] = outcome(system, course, healthy, endemic)
    return row


def main() -> None:
    for path in chosen_jobs(sys.argv[1:]):
        job, search, rows = Job(path), EndemicSearch(), []
        for swept, system in job.points():
            try:
                row = answers(system, search)
            except Exception as fault:
                fault.add_note(f"in {path.stem} at {swept}")
                raise
            rows.append({name: digits(float(value), 12) for name, value in swept.items()} | row)
        with (JOBS / f"{path.stem}.answers.csv").open("w") as file:
            writer = csv.DictWriter(file, [*swept, *columns(system)], lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        regimes = dict(Counter(row["regime"] for row in rows))
        print(f"{path.stem}: {search.by_basis} by a basis, {search.by_newton} by Newton alone, {regimes}", flush=True)


if __name__ == "__main__":
    main()
