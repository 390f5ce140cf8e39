"""Reads the jobs of the published models into SymPy, with exact numbers. It uses nothing of the engine."""
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import sympy as sp
import yaml
from sympy.codegen.cfunctions import log1p

TIME = sp.Symbol("t")
# 1 where the model's one switch (an `if` or a `min`) is on, 0 where it is off, and in between while sliding along it.
ON = sp.Symbol("on")


@dataclass(frozen=True)
class System:
    """A model at one point of its sweep. Compartments are referred to by their position."""

    names: list[str]
    state: list[sp.Symbol]
    rates: list[sp.Expr]
    initial: list[sp.Rational]
    infected: list[int]
    counted: list[int]
    hosts: list[int]
    # Each accepted reading of the new infections, as a rate for every compartment.
    readings: list[list[sp.Expr]]
    # Positive where the switch is on.
    switch: sp.Expr | None
    # The period of a pulse, and the state after it.
    pulse: tuple[float, list[sp.Expr]] | None
    time: float

    @cached_property
    def uninfected(self) -> list[int]:
        return [i for i in range(len(self.state)) if i not in self.infected]

    @cached_property
    def active(self) -> list[int]:
        """The compartments on which some rate depends. The others only accumulate."""
        used = set().union(*(rate.free_symbols for rate in self.rates))
        return [i for i, x in enumerate(self.state) if x in used]

    @cached_property
    def start(self) -> np.ndarray:
        return np.array(self.initial, float)

    @cached_property
    def field(self):
        """The rates, as a function of the time, the state and the switch."""
        return sp.lambdify([TIME, self.state, ON], self.rates, "math", cse=True)

    @cached_property
    def jacobian(self):
        """The Jacobian in high precision, as a function of the state and the switch."""
        return sp.lambdify([self.state, ON], sp.Matrix(self.rates).jacobian(self.state), "mpmath")

    def side(self, state) -> int:
        return int(self.switch is not None and bool(self.switch.subs(zip(self.state, state)) > 0))

    def rate_of_switch(self) -> sp.Expr:
        return sum(self.switch.diff(x) * rate for x, rate in zip(self.state, self.rates))

    def jumps(self) -> bool:
        """Whether the rates jump at the switch, as at most `if`s, or only bend, as at a `min`."""
        return self.switch is not None and any(sp.rem(rate.diff(ON), self.switch) != 0 for rate in self.rates)

    def probes(self) -> np.ndarray:
        """Seeded positive states, at which an identity between the rates can be tested."""
        return np.random.default_rng(1).uniform(0.1, 1, (4 * len(self.state), len(self.state))) * self.start.max()

    def conservation_laws(self, among: list[int]) -> list[list[sp.Rational]]:
        """The weights of each constant total of these compartments, in reduced row echelon form."""
        samples = np.array([self.field(0, x, k % 2) for k, x in enumerate(self.probes())], float)[:, among]
        sizes = np.abs(samples).max(axis=0)
        _, singular, directions = np.linalg.svd(samples / sizes)
        null = directions[singular < 1e-12 * singular[0]] / sizes
        if not len(null):
            return []
        null /= np.abs(null).max(axis=1, keepdims=True)
        echelon = sp.Matrix(null).rref(iszerofunc=lambda weight: abs(weight) < 1e-7)[0]
        return [[sp.Rational(weight).limit_denominator(1000) for weight in law] for law in echelon.tolist()]

    def has_degree_one(self) -> bool:
        x = self.probes()[0]
        return np.allclose(self.field(0, 2 * x, 0), 2 * np.array(self.field(0, x, 0)), rtol=1e-11, atol=0)

    def in_shares(self) -> "System":
        """For rates of degree one: the system that the shares obey, scaled to the initial total."""
        growth = sum(self.rates) / sum(self.state)
        return replace(self, rates=[rate - growth * x for rate, x in zip(self.rates, self.state)])


class Job:
    """A job file. Comment lines of the form `# key: value` tell this solver what the engine must find by itself."""

    def __init__(self, path: Path):
        text = path.read_text()
        self.job = yaml.safe_load(text)
        self.model = self.job["model"]
        remarks = re.findall(r"^# (new_infections|hosts): (.*)$", text, re.MULTILINE)
        self.remarks = {key: [yaml.safe_load(value) for k, value in remarks if k == key] for key, _ in remarks}
        self.switches = set()
        self.names = list(self.model["compartments"])
        self.rates = self.read_rates()
        stated = self.remarks.get("new_infections") or [self.model["new_infections"]]
        self.readings = [[self.formula(reading.get(name, 0)) for name in self.names] for reading in stated]

    @cache
    def formula(self, text) -> sp.Expr:
        """Parses a formula, and writes out the definitions that it uses."""
        known = {"exp": sp.exp, "sqrt": sp.sqrt, "cos": sp.cos, "pi": sp.pi, "t": TIME, "if": self.choice}
        known["log"] = lambda x: log1p(x - 1)
        known["min"] = lambda a, b: self.choice(a > b, b, a)
        scope = {}

        def rename(match: re.Match) -> str:
            name = match.group()
            if name in self.model.get("define", {}):
                scope["_" + name] = self.formula(self.model["define"][name])
            elif name in self.names or name in self.model["parameters"]:
                scope["_" + name] = sp.Symbol("_" + name)
            else:
                scope["_" + name] = known[name]
            return "_" + name

        return sp.sympify(re.sub(r"\b[A-Za-z]\w*", rename, str(text)), scope, rational=True)

    def choice(self, condition: sp.Rel, then: sp.Expr, otherwise: sp.Expr) -> sp.Expr:
        self.switches.add(condition.gts - condition.lts)
        return ON * then + (1 - ON) * otherwise

    def read_rates(self) -> list[sp.Expr]:
        rates = dict.fromkeys(self.names, sp.Integer(0))
        for key, rate in self.model.get("equations", {}).items():
            rates[re.sub(r"^d(.*)/dt$|'$", lambda match: match.group(1) or "", key)] = self.formula(rate)
        for flow in self.model.get("flows", []):
            ((arrow, rate),) = flow.items()
            for name, sign in zip(arrow.split("->"), (-1, 1)):
                if name.strip():
                    rates[name.strip()] += sign * self.formula(rate)
        return list(rates.values())

    def axis(self, line) -> list[sp.Rational]:
        if isinstance(line, list):
            return [self.formula(value) for value in line]
        first, last, step = (self.formula(line[key]) for key in ("from", "to", "step"))
        return [first + k * step for k in range(int((last - first) / step) + 1)]

    def points(self) -> Iterator[tuple[dict[str, sp.Rational], System]]:
        sweep = self.job["sweep"]
        for values in itertools.product(*map(self.axis, sweep.values())):
            swept = dict(zip(sweep, values))
            yield swept, self.system(swept)

    def system(self, swept: dict[str, sp.Rational]) -> System:
        values = {sp.Symbol("_" + k): self.formula(v) for k, v in (self.model["parameters"] | swept).items()}

        def at_point(formula: sp.Expr) -> sp.Expr:
            while formula.free_symbols & values.keys():
                formula = formula.xreplace(values)
            return formula

        def positions(names: list[str]) -> list[int]:
            return [self.names.index(name) for name in names]

        pulse = None
        if "events" in self.model:
            (event,) = self.model["events"]
            after = [at_point(self.formula(event["set"].get(name, name))) for name in self.names]
            pulse = float(at_point(self.formula(event["every"]))), after
        (switch,) = map(at_point, self.switches) if self.switches else (None,)
        return System(
            names=self.names,
            state=[sp.Symbol("_" + name) for name in self.names],
            rates=[at_point(rate) for rate in self.rates],
            initial=[at_point(self.formula(value)) for value in self.model["compartments"].values()],
            infected=positions(self.model["infected"]),
            counted=positions(self.model.get("count", self.model["infected"])),
            hosts=positions(self.remarks.get("hosts", [self.names])[0]),
            readings=[[at_point(rate) for rate in reading] for reading in self.readings],
            switch=switch,
            pulse=pulse,
            time=float(self.job["time"]),
        )
