package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/**
 * Follows one run along its steps' polynomials, for what is neither a formula's peak nor its integral. It changes nothing
 * in the run.
 */
public interface Watcher {
    /** Some formulas, and what makes a watcher of their values for each run. */
    record Watch(List<Expr> formulas, Supplier<Watcher> watcher) {}

    /**
     * What a watcher found.
     *
     * @param delicate whether the steps' errors may have changed it by far more than the tolerance
     */
    @SuppressWarnings("ArrayRecordComponent") // Findings are never compared.
    record Finding(double[] values, boolean delicate) {
        public Finding(double value, boolean delicate) {
            this(new double[] {value}, delicate);
        }
    }

    /** It must be shown every step that ends at this time or later, and may be shown others. */
    double watchesFrom();

    /** Takes in the values that an interval opens with, or that the run ends with, after any event of that time. */
    void visit(double time, double[] values);

    /** Takes in a step, with the values at any time within it. */
    void follow(double start, double end, DoubleFunction<double[]> values);

    Finding finding();
}
