package episweep.epidemics.chance;

import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.RandomPoint;
import episweep.numerics.jump.Jump;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds how many new infections each jump makes, so that their mean rate is the epidemic's incidence. */
final class InfectionWeights {
    /** With more jumps than this into one compartment, their subsets are too many to try. */
    private static final int MOST_SEARCHED = 12;

    private final Epidemic epidemic;
    private final List<Jump> jumps;
    private final RandomPoint point;

    private InfectionWeights(Epidemic epidemic, List<Jump> jumps) {
        this.epidemic = epidemic;
        this.jumps = jumps;
        point = new RandomPoint(epidemic.model());
    }

    /**
     * A weight for each jump. It is a whole number unless the model's {@code new_infections} are only a part of a flow.
     * Then each arrival counts as the chance that it is new.
     *
     * @param inlined writes out a formula of the model as the jumps' rates are
     */
    static List<Expr> of(Epidemic epidemic, List<Jump> jumps, UnaryOperator<List<Expr>> inlined) {
        InfectionWeights search = new InfectionWeights(epidemic, jumps);
        List<Expr> weights = new ArrayList<>(Collections.nCopies(jumps.size(), Expr.ZERO));
        List<Expr> cases = inlined.apply(epidemic.countedCases());
        for (int i = 0; i < cases.size(); i++) {
            if (!cases.get(i).is(0)) {
                search.addWeights(i, cases.get(i), weights);
            }
        }
        return weights;
    }

    private void addWeights(int compartment, Expr cases, List<Expr> weights) {
        List<Integer> arriving = IntStream.range(0, jumps.size())
                .filter(j -> jumps.get(j).change(compartment) > 0)
                .boxed()
                .toList();
        Optional<List<Integer>> whole = subsets(arriving)
                .filter(subset -> isSame(inflow(subset, compartment), cases))
                .findFirst();
        Expr inflow = inflow(arriving, compartment);
        Expr share = whole.isPresent()
                ? Expr.ONE
                : Expr.choose(inflow.apply(Op.EQUAL, Expr.ZERO), Expr.ZERO, cases.over(inflow));
        for (int j : whole.orElse(arriving)) {
            weights.set(j, weights.get(j).plus(share.times(jumps.get(j).change(compartment))));
        }
    }

    /** Those that take from the uninfected, which is the usual answer, and then every other choice. */
    private Stream<List<Integer>> subsets(List<Integer> arriving) {
        List<Integer> usual = arriving.stream()
                .filter(j -> jumps.get(j).changes().stream()
                        .anyMatch(change -> change.amount() < 0 && !epidemic.infected.get(change.count())))
                .toList();
        int choices = arriving.size() > MOST_SEARCHED ? 0 : 1 << arriving.size();
        return Stream.concat(
                Stream.of(usual, arriving).filter(subset -> !subset.isEmpty()),
                IntStream.range(1, choices)
                        .mapToObj(bits -> IntStream.range(0, arriving.size())
                                .filter(k -> (bits >> k & 1) == 1)
                                .mapToObj(arriving::get)
                                .toList()));
    }

    private Expr inflow(List<Integer> subset, int compartment) {
        return Expr.sum(subset.stream()
                .map(jumps::get)
                .map(jump -> jump.rate().times(jump.change(compartment)))
                .toList());
    }

    private boolean isSame(Expr one, Expr other) {
        if (one.equals(other)) {
            return true;
        }
        double value = point.value(other);
        return Math.abs(point.value(one) - value) < RandomPoint.ROUNDING * Math.abs(value);
    }
}
