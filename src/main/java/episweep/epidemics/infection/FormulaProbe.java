package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Tries formulas at a few fixed, unremarkable points, to learn their signs and zeros. The parameters lie just off
 * their defaults, so that a rate of 0 or a share of 1 hides nothing.
 */
final class FormulaProbe {
    private static final double[] SIZES = {1e-4, 0.1, 100, 1e6};
    private static final double[] TIMES = {0.37, 13.7, 171.3, 997.1};

    /** Far enough apart to straddle any threshold or saturation in a population's size. */
    private static final double[] SCALINGS = {0x1p-40, 0x1p-10, 0x1p10, 0x1p50};

    /** How far each parameter is moved from its default, as a share of it. */
    private static final double LEAST_NUDGE = 0.001;

    private static final double MOST_NUDGE = 0.01;

    /** Two powers that are measured differ by this much through rounding. */
    private static final double SAME_POWER = 1e-12;

    private final Map<String, Double> parameters = new HashMap<>();
    private final Map<String, Integer> compartments = new HashMap<>();
    private final double[][] states;

    FormulaProbe(Model model) {
        SplittableRandom random = new SplittableRandom(1);
        for (Model.Parameter parameter : model.parameters()) {
            double value = constant(parameter.value());
            if (parameter.value().symbols().isEmpty()) {
                double nudge = random.nextDouble(LEAST_NUDGE, MOST_NUDGE);
                value = value == 0 || !Double.isFinite(value) ? nudge : value * (1 - nudge);
            }
            parameters.put(parameter.name(), value);
        }
        List<String> names = model.compartmentNames();
        states = new double[SIZES.length][names.size()];
        for (int i = 0; i < names.size(); i++) {
            compartments.put(names.get(i), i);
            for (int k = 0; k < SIZES.length; k++) {
                states[k][i] = SIZES[k] * random.nextDouble(0.5, 1.5);
            }
        }
    }

    /** The value of a formula of the parameters. */
    double constant(Expr formula) {
        return formula.evaluate(0, name -> Objects.requireNonNull(parameters.get(name)));
    }

    /** The values of a formula at every point, with some compartments empty. */
    double[] values(Expr formula, BitSet empty) {
        double[] values = new double[SIZES.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = value(formula, k, empty, 1);
        }
        return values;
    }

    /** The power of λ that a formula gains when every compartment is multiplied by λ; NaN if there is none. */
    double homogeneity(Expr formula) {
        double plain = value(formula, 1, new BitSet(), 1);
        double degree = Double.NaN;
        for (double scaling : SCALINGS) {
            double power = StrictMath.log(value(formula, 1, new BitSet(), scaling) / plain) / StrictMath.log(scaling);
            degree = Double.isNaN(degree) ? power : degree;
            if (!(Math.abs(power - degree) < SAME_POWER)) {
                return Double.NaN;
            }
        }
        return degree;
    }

    private double value(Expr formula, int point, BitSet empty, double scaling) {
        return formula.evaluate(TIMES[point], name -> {
            Integer index = compartments.get(name);
            if (index == null) {
                return Objects.requireNonNull(parameters.get(name));
            }
            return empty.get(index) ? 0 : scaling * states[point][index];
        });
    }

    boolean vanishes(Expr formula, BitSet empty) {
        if (!uses(formula).intersects(empty)) {
            return false;
        }
        for (double value : values(formula, empty)) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    /** The compartments in a formula. */
    BitSet uses(Expr formula) {
        BitSet used = new BitSet();
        formula.symbols().stream()
                .map(compartments::get)
                .filter(Objects::nonNull)
                .forEach(used::set);
        return used;
    }
}
