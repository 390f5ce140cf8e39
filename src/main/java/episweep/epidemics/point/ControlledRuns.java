package episweep.epidemics.point;

import episweep.epidemics.control.ControlProblem;
import episweep.epidemics.control.ControlProblem.Control;
import episweep.epidemics.control.OptimalControl;
import episweep.epidemics.control.Optimum;
import episweep.epidemics.control.Optimum.Verdict;
import episweep.epidemics.point.PointResult.ControlSummary;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.epidemics.regime.Notes;
import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.text.Numbers;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Solves an optimal-control problem for every run. */
final class ControlledRuns implements Integrator {

    private final OptimalControl solver;
    private final List<Double> times;

    private final boolean epidemic;
    private final int compartments;

    /** Where each control is in a sample. */
    private final int[] places;

    ControlledRuns(Experiment.Control control, OdeFormulation formulation, Measurements measures) {
        Problem asked = measures.problem;
        times = asked.sampleTimes().isEmpty() ? roundTimes(asked.end()) : asked.sampleTimes();
        Problem system = asked.sampledAt(times);
        List<Control> controls = control.controls().stream()
                .map(u -> new Control(Expr.symbol(u.parameter()), u.low(), u.high()))
                .toList();
        solver = new OptimalControl(new ControlProblem(
                system, controls, formulation.live(control.runningCost()), formulation.live(control.finalCost())));

        epidemic = !formulation.model.infection().infected().isEmpty();
        compartments = asked.variables().size();
        places = controls.stream()
                .mapToInt(u -> compartments + asked.parameters().indexOf(u.symbol()))
                .toArray();
    }

    /** Times a power of ten apart, of which there are between 100 and 1,000. */
    private static List<Double> roundTimes(double end) {
        BigDecimal span = new BigDecimal(Numbers.exact(end));
        int digits = span.precision() - span.scale();
        return Experiment.Sampling.every(
                        BigDecimal.ONE.scaleByPowerOfTen(digits - 3).doubleValue(), end, List.of())
                .times();
    }

    @Override
    public List<Solution> solve(List<Start> starts) {
        return starts.stream()
                .<Solution>map(start -> solver.solve(start.parameters(), start.initial()))
                .toList();
    }

    /** Of a solution of this integrator that did not fail. */
    ControlSummary summary(Solution solution, Notes notes) {
        Optimum optimum = (Optimum) solution;
        Solution ordinary = optimum.uncontrolled();
        boolean comparable = epidemic && ordinary.failure().isEmpty();

        notes.add(remark(optimum.verdict()));
        if (!Double.isFinite(optimum.uncontrolledCost())) {
            notes.add(ordinary.failure()
                    .map(failure -> "the run without control fails at t = " + Numbers.brief(failure.time()))
                    .orElse("the final cost without control is not finite"));
        }
        List<Snapshot> course = new ArrayList<>();
        for (double[] sample : optimum.samples()) {
            double[] controls =
                    IntStream.of(places).mapToDouble(place -> sample[place]).toArray();
            course.add(new Snapshot(times.get(course.size()), Arrays.copyOf(sample, compartments), controls));
        }
        return new ControlSummary(
                optimum.cost(),
                optimum.uncontrolledCost(),
                comparable ? ordinary.state()[compartments] - optimum.state()[compartments] : Double.NaN,
                optimum.verdict() == Verdict.CONVERGED,
                course);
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
