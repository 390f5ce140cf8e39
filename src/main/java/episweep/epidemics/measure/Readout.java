package episweep.epidemics.measure;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.NextGeneration;
import episweep.input.expression.Expr;
import episweep.input.model.BuiltInName;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Formulas that may use {@code r_effective}. That is an eigenvalue, which no formula gives. So an integrator is asked for
 * their {@link #parts}, and a {@link Reader} finds the number from those and puts the formulas together. Threads may share it.
 */
public final class Readout {
    private static final double[] NONE = new double[0];

    /** Turns the values of the parts into those of the formulas. For one run. */
    public interface Reader {
        /** The parts stand in the array from the position {@code first} on. */
        double[] values(double time, double[] parts, int first);
    }

    /** The formulas themselves, or else the state, the parameters and the greatest terms without the number. */
    public final List<Expr> parts;

    private final int size;
    private final boolean plain;
    private final boolean[] usesNumber;
    private final int compartments;
    private final int parameters;
    private final Lazy<CompiledEpidemic> dynamics;

    /** The formulas, of those terms and then the number. */
    private final Lazy<Formulas> assembly;

    /** The epidemic is asked for only if a formula uses the number. */
    public Readout(List<Expr> formulas, Model model, Lazy<CompiledEpidemic> dynamics) {
        this.dynamics = dynamics;
        size = formulas.size();
        plain = !BuiltInName.R_EFFECTIVE.isIn(formulas, model);
        compartments = model.compartments().size();
        parameters = model.parameters().size();
        Expr number = BuiltInName.R_EFFECTIVE.symbol();
        Set<Expr> dependent = plain ? Set.of() : Expr.containing(formulas, number::equals);
        usesNumber = new boolean[size];
        IntStream.range(0, size).forEach(k -> usesNumber[k] = dependent.contains(formulas.get(k)));
        Map<Expr, Expr> terms = new LinkedHashMap<>();
        for (Expr node : plain ? List.<Expr>of() : Expr.postOrder(formulas, dependent::contains)) {
            if (!dependent.contains(node)) {
                terms.put(node, Expr.symbol("$term " + terms.size()));
            }
        }
        parts = plain
                ? formulas
                : Stream.of(
                                model.state().stream(),
                                model.parameterNames().stream().map(Expr::symbol),
                                terms.keySet().stream())
                        .flatMap(some -> some)
                        .toList();
        assembly = new Lazy<>(() -> new Formulas(
                Expr.substitute(formulas, terms),
                Problem.concat(new ArrayList<>(terms.values()), List.of(number)),
                List.of()));
    }

    public Reader newReader() {
        return plain ? (time, values, first) -> Arrays.copyOfRange(values, first, first + size) : new WithNumber();
    }

    private final class WithNumber implements Reader {
        private final ModelAtPoint point = new ModelAtPoint(dynamics.get());
        private final NextGeneration generations = new NextGeneration(point);
        private boolean placed;
        private boolean finite;

        @Override
        public double[] values(double time, double[] values, int first) {
            int firstTerm = first + compartments + parameters;
            double[] state = Arrays.copyOfRange(values, first, first + compartments);
            double[] present = Arrays.copyOfRange(values, first + compartments, firstTerm);
            if (!placed || !Arrays.equals(present, point.parameters)) {
                finite = point.moveTo(present, state);
                placed = true;
            }
            double[] inputs = Arrays.copyOfRange(values, firstTerm, first + parts.size() + 1);
            double number = finite ? generations.at(time, point.withoutInfected(state)) : Double.NaN;
            inputs[inputs.length - 1] = number;
            double[] results = assembly.get().evaluate(time, inputs, NONE);
            for (int k = 0; k < size && Double.isNaN(number); k++) {
                // A comparison would turn a missing number into false.
                results[k] = usesNumber[k] ? Double.NaN : results[k];
            }
            return results;
        }
    }
}
