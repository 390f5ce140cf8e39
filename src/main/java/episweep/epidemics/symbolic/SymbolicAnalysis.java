package episweep.epidemics.symbolic;

import episweep.epidemics.regime.Regime;
import episweep.epidemics.stability.Stability;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a paper would derive from a model, at its present values. A number that does not exist is NaN.
 *
 * @param equations each compartment's rate of change, with the definitions written out
 * @param regime empty for a model with no infected
 * @param equilibria the disease-free one first, and then the endemic ones from the most infected down
 * @param complete whether the equilibria are known to be all
 * @param influences one for each parameter that R0 depends on
 * @param region where every solution ends up, and on which global stability is argued
 * @param notes why something is missing
 */
public record SymbolicAnalysis(
        Model model,
        List<Quantity> parameters,
        List<Equation> equations,
        List<Bound> conserved,
        Optional<Regime> regime,
        Optional<Reproduction> reproduction,
        List<Influence> influences,
        List<SteadyState> equilibria,
        boolean complete,
        List<Bound> region,
        List<String> notes) {

    /** Processor time for each part of the analysis. */
    public static final Duration TIME_LIMIT = Duration.ofSeconds(10);

    /** Throws an {@link episweep.input.text.InputException} if the model cannot be analysed as it is written. */
    public static SymbolicAnalysis of(Model model) {
        return of(model, TIME_LIMIT);
    }

    public static SymbolicAnalysis of(Model model, Duration timeLimit) {
        return new Inquiry(model, timeLimit).conduct();
    }

    /** A parameter or a compartment: its value, and that as a formula of the parameters if one is known. */
    public record Quantity(String name, double value, Optional<Expr> formula) {}

    public record Equation(String compartment, Expr rate) {}

    /** A weighted sum of compartments that equals a value, or is at most that. */
    public record Bound(Expr sum, boolean equal, double value, Optional<Expr> formula) {}

    /**
     * R0 and the matrices behind it. In their formulas a compartment stands for its disease-free value.
     *
     * @param infected the rows and columns of the matrices
     * @param newInfections the entries of F that are not always zero, as {@code transitions} has those of V
     * @param nextGeneration the entries of F·V⁻¹ that are not zero
     */
    public record Reproduction(
            double value,
            Optional<Expr> formula,
            List<String> infected,
            List<Entry> newInfections,
            List<Entry> transitions,
            List<Entry> nextGeneration) {}

    public record Entry(String row, String column, double value, Optional<Expr> formula) {}

    /**
     * How R0 responds to one parameter, with the parameters derived from it following.
     *
     * @param elasticity (∂R0/∂p)·p/R0
     * @param thresholds the values at which R0 = 1, ascending; empty if they were not sought
     */
    public record Influence(String parameter, double value, double elasticity, Optional<List<Double>> thresholds) {}

    /**
     * An equilibrium.
     *
     * @param roots from right to left: all the eigenvalues, or the rightmost characteristic roots if there are delays
     * @param criterion empty with delays, and for a large model
     */
    public record SteadyState(
            boolean diseaseFree,
            List<Quantity> state,
            Stability stability,
            List<Root> roots,
            Optional<RouthHurwitz> criterion,
            GlobalStability global) {}

    public record Root(double real, double imaginary) {}

    /**
     * A characteristic polynomial and its test. The determinants soon leave the range of a double.
     *
     * @param coefficients from that of the highest power, which is 1, down
     * @param determinants the leading minors of the Hurwitz matrix
     * @param holds whether they are all positive
     */
    public record RouthHurwitz(List<BigDecimal> coefficients, List<BigDecimal> determinants, boolean holds) {}

    /**
     * Whether an equilibrium attracts every solution; for an endemic one, every solution in which infection spreads.
     *
     * @param function the Lyapunov function behind a verdict of proved or supported
     */
    public record GlobalStability(Verdict verdict, String reason, Optional<Lyapunov> function) {}

    /** Σ cᵢxᵢ for the disease-free equilibrium; Σ cᵢ(xᵢ − xᵢ* − xᵢ* ln(xᵢ/xᵢ*)) for an endemic one. */
    public record Lyapunov(Expr formula, List<Weight> weights) {}

    public record Weight(String compartment, double value) {}

    public enum Verdict {
        /** The sign conditions were established in exact arithmetic. */
        PROVED,
        /** The function decreased wherever it was sampled. */
        SUPPORTED,
        /** The equilibrium is unstable, or another equilibrium or attractor exists. */
        REFUTED,
        UNKNOWN;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
