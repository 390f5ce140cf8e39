package episweep.epidemics.control;

import episweep.epidemics.control.mesh.ControlProblem;
import episweep.epidemics.control.mesh.ControlProblem.Control;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.text.Location;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Problem.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A control problem written as text. It is sampled at 101 equally spaced times; its one peak is the first variable's. */
final class Example {
    private final Model model;
    private final double end;
    private final List<Control> controls = new ArrayList<>();
    private final Map<String, Double> values;
    private Expr runningCost = Expr.ZERO;
    private Expr finalCost = Expr.ZERO;
    private double tolerance = 1e-6;

    Example(String yaml, double end) {
        model = Models.parse(yaml, "example.yaml");
        values = new HashMap<>(model.defaults());
        this.end = end;
    }

    /** One signed variable x from an initial value, a control u that is ordinarily 0, and a parameter a. */
    static Example scalar(String rate, double initial, double end) {
        String yaml = "{compartments: {x: {value: %s, signed: true}}, parameters: {u: 0, a: 0}, equations: {x: '%s'}}";
        return new Example(yaml.formatted(initial, rate), end);
    }

    static Example seihr(double end) {
        return new Example(Models.text("seihr"), end)
                .control("theta1", 0, 1)
                .control("theta2", 0, 1)
                .control("theta3", 0, 1);
    }

    Example control(String name, double low, double high) {
        controls.add(new Control(Expr.symbol(name), Expr.constant(low), Expr.constant(high)));
        return this;
    }

    Example minimize(String formula) {
        runningCost = formula(formula);
        return this;
    }

    Example finalCost(String formula) {
        finalCost = formula(formula);
        return this;
    }

    Example set(String name, double value) {
        values.put(name, value);
        return this;
    }

    Example tolerance(double relative) {
        tolerance = relative;
        return this;
    }

    ControlProblem problem() {
        List<String> infected = model.infection().infected();
        Expr errorScale = Expr.sum(infected.stream().map(Expr::symbol).toList());
        List<Expr> rates = model.rates();
        List<Variable> variables = new ArrayList<>();
        for (Model.Compartment x : model.compartments()) {
            Expr own = infected.contains(x.name()) ? errorScale : Expr.ZERO;
            variables.add(new Variable(Expr.symbol(x.name()), rates.get(variables.size()), x.signed(), own));
        }
        List<Expr> parameters =
                model.parameterNames().stream().map(Expr::symbol).toList();
        List<Expr> first = List.of(variables.get(0).symbol());
        List<Double> times =
                IntStream.rangeClosed(0, 100).mapToObj(k -> end * k / 100).toList();
        Observables observables = new Observables(
                model.state(), Problem.concat(model.state(), parameters), first, first, List.of(), times, 0);
        Problem system = new Problem(
                variables, parameters, List.of(), observables, end, tolerance, Expr.constant(1e-3 * tolerance));
        return new ControlProblem(system, controls, runningCost, finalCost);
    }

    double[] parameters() {
        return model.parameterNames().stream().mapToDouble(this::value).toArray();
    }

    double[] initial() {
        return model.compartments().stream()
                .mapToDouble(x -> x.initial().evaluate(0, this::value))
                .toArray();
    }

    Optimum solve() {
        return new OptimalControl(problem()).solve(parameters(), initial());
    }

    /** A variable or a control at sample k of 100. */
    double at(Optimum optimum, int k, String name) {
        return optimum.controlled()
                .solution()
                .samples()
                .get(k)
                .readings()[
                Problem.concat(model.compartmentNames(), model.parameterNames()).indexOf(name)];
    }

    private double value(String name) {
        return values.getOrDefault(name, Double.NaN);
    }

    private Expr formula(String text) {
        return model.inline(Models.formula(model, text, Location.of("example")));
    }
}
