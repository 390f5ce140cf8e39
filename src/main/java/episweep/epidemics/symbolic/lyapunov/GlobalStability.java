package episweep.epidemics.symbolic.lyapunov;

import episweep.input.expression.Expr;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Whether an equilibrium attracts every solution; for an endemic one, every solution in which infection spreads.
 *
 * @param function the Lyapunov function behind a verdict of proved or supported: Σ cᵢxᵢ for the disease-free
 *     equilibrium, and Σ cᵢ(xᵢ − xᵢ* − xᵢ* ln(xᵢ/xᵢ*)) for an endemic one
 * @param weights its cᵢ that are not 0, by compartment
 */
public record GlobalStability(Verdict verdict, String reason, Optional<Expr> function, Map<String, Double> weights) {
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

        public GlobalStability because(String reason) {
            return new GlobalStability(this, reason, Optional.empty(), Map.of());
        }
    }
}
