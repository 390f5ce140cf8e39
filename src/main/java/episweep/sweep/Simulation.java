package episweep.sweep;

import episweep.compile.Formulas;
import episweep.expression.Expr;
import episweep.expression.Op;
import episweep.expression.Printer;
import episweep.model.Model;
import episweep.solve.Delays;
import episweep.solve.Problem;
import episweep.solve.Solution;
import episweep.table.Column;
import episweep.table.Rows;
import episweep.table.Table;
import episweep.text.InputException;
import episweep.text.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * One run of a model, as a table of {@code t} and some formulas.
 *
 * @param failure why the rows stop early, or ""
 */
public record Simulation(Rows rows, String failure) {
    /** Tighter than a sweep's default: one run is cheap, and is what sweeps get checked against. */
    private static final double TOLERANCE = 1e-10;

    private static final int DEFAULT_INTERVALS = 100;

    /** Runs a model to {@code time}; without {@code every} there are a hundred intervals. */
    public static Simulation run(
            Model model, double time, OptionalDouble every, List<String> names, List<Expr> columns) {
        List<Column> header = new ArrayList<>(List.of(new Column("t", Column.Type.NUMBER, "the time")));
        names.forEach(name -> header.add(new Column(name, Column.Type.NUMBER, name + " at that time")));
        Rows rows = new Rows(new Table("simulation", header), 0);
        Start start = new Setup(model, List.of()).at(new double[0]);
        if (!start.fault.isEmpty()) {
            return new Simulation(rows, start.fault);
        }
        start.parameters[start.parameters.length - 1] *= 1e-4;
        Formulation formulation = new Formulation(model, List.of(), List.of());
        List<Double> times = time > 0 ? Formulation.times(every.orElse(time / DEFAULT_INTERVALS), time) : List.of(0.0);
        Problem problem = formulation.problem(companies(model), List.of(), List.of(), time, TOLERANCE, times);
        Delays delays = formulation.delays(problem, columns);
        checkLags(formulation.live(columns), problem, start);
        Solution solution =
                Methods.integration(problem, delays, 1).solve(List.of(start)).get(0);
        Formulas formulas = formulation.readings(columns, delays);
        int size = model.compartments().size();
        for (double[] sample : solution.samples()) {
            double at = times.get(rows.size());
            Cells cells = new Cells(rows, rows.add(), 0).add(at);
            for (double value : formulas.evaluate(at, sample, Arrays.copyOfRange(sample, size, sample.length))) {
                cells.add(value);
            }
        }
        Diagnosis diagnosis = new Diagnosis(formulation, delays, List.of(), List.of());
        return new Simulation(rows, solution.failure().map(diagnosis::of).orElse(""));
    }

    /** The model's own lags were checked when it was read, but a column may bring another. */
    private static void checkLags(List<Expr> columns, Problem problem, Start start) {
        Set<Expr> changing = new HashSet<>(Set.of(Expr.TIME));
        problem.variables().forEach(variable -> changing.add(variable.symbol()));
        problem.events().forEach(event -> changing.addAll(event.targets()));
        for (Expr term : Expr.postOrder(columns)) {
            if (term.op() == Op.DELAY
                    && (term.arg(1).contains(changing::contains)
                            || !(term.arg(1)
                                            .evaluate(
                                                    0,
                                                    name -> start.parameters[
                                                            problem.parameters().indexOf(Expr.symbol(name))])
                                    >= 0))) {
                throw new InputException(
                        Location.of("--columns"),
                        "the lag of " + Printer.text(term) + " is negative or not constant",
                        "a lag may use only numbers, and parameters that no event changes");
            }
        }
    }

    /** All the infected keep each other company, which needs no analysis that the model might not bear. */
    private static List<Expr> companies(Model model) {
        List<Expr> infected =
                model.infection().infected().stream().map(Expr::symbol).toList();
        return model.state().stream()
                .map(symbol -> infected.contains(symbol) ? Expr.sum(infected) : Expr.ZERO)
                .toList();
    }
}
