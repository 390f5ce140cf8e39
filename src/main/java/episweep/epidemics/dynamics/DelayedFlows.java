package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Monomial;
import episweep.epidemics.infection.Term;
import episweep.epidemics.infection.TermLags;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What delays have yet to deliver. With R′ = γI − γI(t − τ) the rates cancel at rest, but what never changes is not R:
 * it is R less the integral of γI over the last τ. At rest, and for the constant history at the start, a flow h with a
 * lag τ has τ·h in transit. Threads may share it.
 */
public final class DelayedFlows {
    /** What the terms that cancel at all times have in common. */
    private record Group(Monomial monomial, TermLags termLags) {}

    private final Epidemic epidemic;
    private final List<Group> groups;
    private final List<List<FlowStructure.Active>> members;
    private final Formulas lags;

    /** For each compartment, what it has yet to gain, less what it has yet to lose. */
    private final Formulas pending;

    private final Formulas slopes;

    DelayedFlows(Epidemic epidemic, List<Expr> parameters) {
        this.epidemic = epidemic;
        List<Expr> state = epidemic.model.state();
        List<Expr> sums = new ArrayList<>(Collections.nCopies(epidemic.size, Expr.ZERO));
        Map<Group, List<FlowStructure.Active>> delayed = new LinkedHashMap<>();
        for (int k = 0; k < epidemic.terms.size(); k++) {
            Term term = epidemic.terms.get(k);
            TermLags termLags = TermLags.of(term, state);
            if (!termLags.longest().is(0)) {
                delayed.computeIfAbsent(new Group(term.monomial(), termLags), unused -> new ArrayList<>())
                        .add(new FlowStructure.Active(k, term, term.gain()));
            }
            if (termLags.isDelayedCopy()) {
                sums.set(
                        term.row(), sums.get(term.row()).plus(termLags.longest().times(term.written())));
            }
        }
        groups = List.copyOf(delayed.keySet());
        members = List.copyOf(delayed.values());
        lags = new Formulas(
                groups.stream().map(group -> group.termLags.longest()).toList(), List.of(), parameters);
        List<Expr> atRest = Epidemic.withoutDelays(sums);
        pending = new Formulas(atRest, state, parameters);
        slopes = new Formulas(Derivatives.jacobian(atRest, state), state, parameters);
    }

    /**
     * Makes the totals whose members pass through a delay count those in transit.
     *
     * @param diseaseFree whether they are the totals that hold while nobody is infected
     */
    public void amend(List<ConservedTotal> totals, boolean diseaseFree, double[] parameters, double[] coefficients) {
        double[] lengths = lags.evaluate(0, new double[0], parameters);
        for (ConservedTotal total : totals) {
            for (int g = 0; g < lengths.length; g++) {
                Group group = groups.get(g);
                if (lengths[g] > 0
                        && !(diseaseFree && group.monomial.needsInfection())
                        && ConservationLaws.change(total.weights, members.get(g), coefficients) != 0) {
                    total.delay(new Share(total.weights, parameters), !group.termLags.isDelayedCopy());
                }
            }
        }
    }

    public double[] pending(double[] state, double[] parameters) {
        return pending.evaluate(0, state, parameters);
    }

    /** One total's part of what is in transit, at one point. */
    final class Share {
        private final double[] weights;
        private final double[] parameters;

        private Share(double[] weights, double[] parameters) {
            this.weights = weights;
            this.parameters = parameters;
        }

        double of(double[] state) {
            double[] amounts = pending(state, parameters);
            double sum = 0;
            for (int i = 0; i < weights.length; i++) {
                sum += weights[i] == 0 ? 0 : weights[i] * amounts[i];
            }
            return sum;
        }

        /** The total's weights, plus the derivatives of this part. */
        double[] gradient(double[] state) {
            double[] jacobian = slopes.evaluate(0, state, parameters);
            double[] gradient = weights.clone();
            for (int at = 0; at < jacobian.length; at++) {
                double weight = weights[at / epidemic.size];
                gradient[at % epidemic.size] += weight == 0 ? 0 : weight * jacobian[at];
            }
            return gradient;
        }
    }
}
