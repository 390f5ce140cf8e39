package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Follows one run along its steps' polynomials, for what is neither a formula's peak nor its integral. It changes nothing
 * in the run.
 */
public interface Watcher {
    /**
     * Some formulas, and what makes a watcher of their values for each run.
     *
     * @param triggers if there are any, the watcher can do without the steps in which all of these stay far from zero
     */
    record Watch(List<Expr> formulas, List<Expr> triggers, Supplier<Watcher> watcher) {
        Watch rewritten(UnaryOperator<List<Expr>> rule) {
            return new Watch(rule.apply(formulas), rule.apply(triggers), watcher);
        }
    }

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
