package episweep.sweep;

import static episweep.table.Column.Type.FLAG;
import static episweep.table.Column.Type.NUMBER;

import episweep.analysis.Notes;
import episweep.control.ControlProblem;
import episweep.control.ControlProblem.Control;
import episweep.control.OptimalControl;
import episweep.control.Optimum;
import episweep.control.Optimum.Verdict;
import episweep.expression.Expr;
import episweep.job.Job;
import episweep.solve.Problem;
import episweep.solve.Solution;
import episweep.table.Column;
import episweep.table.Rows;
import episweep.table.Table;
import episweep.text.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves an optimal-control problem for every run. */
final class ControlledIntegration implements Integration {
    private static final List<Column> COLUMNS = List.of(
            new Column("cost", NUMBER, "the cost under the best control found"),
            new Column("cost_uncontrolled", NUMBER, "the cost with each control held at its ordinary value"),
            new Column("averted_infections", NUMBER, "the infections at the ordinary values, less those under control"),
            new Column("control_converged", FLAG, "whether the control meets the conditions for a minimum"));

    private final OptimalControl solver;
    private final List<Double> times;
    private final Table table;
    private final boolean epidemic;
    private final int compartments;

    /** Where each of the table's quantities is in a sample. */
    private final int[] places;

    ControlledIntegration(Job job, Formulation formulation, Measures measures) {
        Job.Control control = job.control().orElseThrow();
        Problem asked = measures.problem;
        times = asked.sampleTimes().isEmpty() ? roundTimes(asked.end()) : asked.sampleTimes();
        Problem system = asked.sampledAt(times);
        List<Control> controls = control.controls().stream()
                .map(u -> new Control(Expr.symbol(u.parameter()), u.low(), u.high()))
                .toList();
        solver = new OptimalControl(new ControlProblem(
                system, controls, formulation.live(control.runningCost()), formulation.live(control.finalCost())));
        measures.integralNames.add("cost");

        epidemic = !job.model().infection().infected().isEmpty();
        compartments = asked.variables().size();
        Stream<String> names = control.controls().stream().map(Job.Bounded::parameter);
        table = ResultColumns.timeCourse(
                "controls",
                Stream.concat(names, job.model().compartmentNames().stream()).toList());
        IntStream slots = controls.stream()
                .mapToInt(u -> compartments + asked.parameters().indexOf(u.symbol()));
        places = IntStream.concat(slots, IntStream.range(0, compartments)).toArray();
    }

    /** Times a power of ten apart, of which there are between 100 and 1,000. */
    private static List<Double> roundTimes(double end) {
        BigDecimal span = new BigDecimal(Numbers.exact(end));
        int digits = span.precision() - span.scale();
        return Formulation.times(BigDecimal.ONE.scaleByPowerOfTen(digits - 3).doubleValue(), end);
    }

    @Override
    public List<Solution> solve(List<Start> starts) {
        return starts.stream()
                .<Solution>map(start -> solver.solve(start.parameters, start.initial))
                .toList();
    }

    @Override
    public List<Column> columns() {
        return COLUMNS;
    }

    @Override
    public List<Table> tables() {
        return List.of(table);
    }

    @Override
    public void write(long run, Solution solution, Cells cells, List<Rows> tables, Notes notes) {
        Optimum optimum = (Optimum) solution;
        Solution ordinary = optimum.uncontrolled();
        boolean comparable = epidemic && ordinary.failure().isEmpty();
        cells.add(optimum.cost())
                .add(optimum.uncontrolledCost())
                .add(comparable ? ordinary.state()[compartments] - optimum.state()[compartments] : Double.NaN)
                .add(optimum.verdict() == Verdict.CONVERGED ? 1 : 0);
        notes.add(remark(optimum.verdict()));
        if (!Double.isFinite(optimum.uncontrolledCost())) {
            notes.add(ordinary.failure()
                    .map(failure -> "the run without control fails at t = " + Numbers.brief(failure.time()))
                    .orElse("the final cost without control is not finite"));
        }
        Rows rows = tables.get(0);
        List<double[]> samples = optimum.samples();
        for (int k = 0; k < samples.size(); k++) {
            Cells line = new Cells(rows, rows.add(), 0).add((double) run).add(times.get(k));
            for (int place : places) {
                line.add(samples.get(k)[place]);
            }
        }
    }

    private static String remark(Verdict verdict) {
        return switch (verdict) {
            case CONVERGED -> "";
            case UNFINISHED -> "the control did not converge, and is the best that was found";
            case NOT_SMOOTH -> "the control may not be optimal: the run crosses a jump in a rate or in the cost";
            case UNCONFIRMED -> "the control may not be optimal: its cost changes with the error of integration";
            case NO_START, BAD_BOUNDS -> "no search for a control could start, so each is held constant";
        };
    }
}
