package episweep.input.model;

import episweep.input.expression.Expr;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/** Fixed, unremarkable values for a model's names. Two formulas that agree there are taken to be the same. */
public final class RandomPoint {
    /** Two values that differ by less than this share of their terms differ by rounding alone. */
    public static final double ROUNDING = 1e-10;

    private static final double TIME = 13.7;

    private final Map<String, Double> values = new HashMap<>();

    public RandomPoint(Model model) {
        // The algorithm of this generator is the same in every Java.
        Random random = new Random(1);
        for (Model.Parameter parameter : model.parameters()) {
            double own = value(parameter.value());
            double factor = 0.5 + 0.4 * random.nextDouble();
            boolean derived = !parameter.value().symbols().isEmpty() || parameter.min() == parameter.max();
            values.put(parameter.name(), derived ? own : own == 0 ? factor : own * factor);
        }
        model.compartmentNames().forEach(name -> values.put(name, 10 + 10 * random.nextDouble()));
    }

    /** The value of a formula whose definitions are written out. */
    public double value(Expr formula) {
        return formula.evaluate(TIME, name -> Objects.requireNonNull(values.get(name)));
    }
}
