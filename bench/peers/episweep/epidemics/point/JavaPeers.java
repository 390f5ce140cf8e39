package episweep.epidemics.point;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.solver.Integrators;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;

/** Integrates a job's points on all cores, prints the seconds of the best warm round, and writes the final states. */
public final class JavaPeers {
    private static final int BLOCK = 1000;

    private JavaPeers() {}

    /** Arguments: {@code plain}, {@code whole} or {@code commons}; the job; the stride; the rounds; the file. */
    public static void main(String[] args) throws IOException {
        Subject subject = Subject.of(args[1], Integer.parseInt(args[2]));
        Function<List<ParameterPoint>, List<double[]>> solver = switch (args[0]) {
            case "plain" -> lanes(subject.plain());
            case "whole" -> lanes(subject.whole());
            default -> commonsMath(subject.plain());
        };
        List<ParameterPoint> starts = subject.starts();
        int block = Math.min(BLOCK, (starts.size() + 7) / 8);
        double best = Double.POSITIVE_INFINITY;
        List<List<double[]>> finals = List.of();
        for (int round = 0; round < Integer.parseInt(args[3]); round++) {
            long before = System.nanoTime();
            finals = IntStream.range(0, (starts.size() + block - 1) / block)
                    .parallel()
                    .mapToObj(k -> solver.apply(starts.subList(k * block, Math.min(starts.size(), (k + 1) * block))))
                    .toList();
            best = Math.min(best, (System.nanoTime() - before) / 1e9);
        }
        ByteBuffer bytes =
                ByteBuffer.allocate(8 * starts.size() * subject.size()).order(ByteOrder.LITTLE_ENDIAN);
        var doubles = bytes.asDoubleBuffer();
        finals.forEach(states -> states.forEach(state -> doubles.put(state, 0, subject.size())));
        Files.write(Path.of(args[4]), bytes.array());
        System.out.println(best);
    }

    private static Function<List<ParameterPoint>, List<double[]>> lanes(Problem problem) {
        Integrator integration = Integrators.of(problem, Long.MAX_VALUE);
        return starts -> integration
                .solve(starts.stream().map(ParameterPoint::start).toList())
                .stream()
                .map(Solution::state)
                .toList();
    }

    private static Function<List<ParameterPoint>, List<double[]>> commonsMath(Problem problem) {
        Formulas rates = new Formulas(problem.rates(), problem.symbols(), problem.parameters());
        return starts -> starts.stream()
                .map(start -> {
                    double[] state = start.initial().clone();
                    double absolute = start.parameters()[start.parameters().length - 1];
                    new DormandPrince54Integrator(0, problem.end(), absolute, problem.relativeTolerance())
                            .integrate(new Rates(rates, start), 0, state, problem.end(), state);
                    return state;
                })
                .toList();
    }

    private record Rates(Formulas formulas, ParameterPoint start) implements FirstOrderDifferentialEquations {
        @Override
        public int getDimension() {
            return formulas.size();
        }

        @Override
        public void computeDerivatives(double time, double[] state, double[] slopes) {
            formulas.evaluate(time, state, start.parameters(), slopes);
        }
    }
}
