package episweep.epidemics.symbolic;

import episweep.epidemics.symbolic.Fraction.Factor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Solves equations exactly, as by hand: factor one, keep the factor that vanishes at a root known numerically, solve it
 * for an unknown in which it is linear, and substitute.
 */
final class Elimination {
    private static final double CANCELLED = 1e-7;

    private final List<Integer> unknowns;
    private final IntToDoubleFunction root;

    private record Step(int equation, int unknown, Fraction solution) {}

    private Elimination(List<Integer> unknowns, IntToDoubleFunction root) {
        this.unknowns = unknowns;
        this.root = root;
    }

    /** Every unknown in terms of the other variables, or nothing if the root is not found to be rational in them. */
    static Optional<Map<Integer, Fraction>> solve(
            List<Fraction> equations, List<Integer> unknowns, IntToDoubleFunction root) {
        Elimination elimination = new Elimination(unknowns, root);
        List<Fraction> left = new ArrayList<>(equations);
        List<Step> steps = new ArrayList<>();
        while (steps.size() < unknowns.size()) {
            left.sort(Comparator.comparingInt(Fraction::size));
            Optional<Step> next = elimination.next(left, true).or(() -> elimination.next(left, false));
            if (next.isEmpty()) {
                return Optional.empty();
            }
            Step step = next.get();
            steps.add(0, step);
            left.remove(step.equation);
            left.replaceAll(equation -> equation.substitute(step.unknown, step.solution));
        }
        Map<Integer, Fraction> solved = new LinkedHashMap<>();
        for (Step step : steps) {
            Fraction solution = step.solution;
            for (int variable : step.solution.variables()) {
                Fraction known = solved.get(variable);
                solution = known == null ? solution : solution.substitute(variable, known);
            }
            solved.put(step.unknown, solution);
        }
        return Optional.of(solved);
    }

    /** A plain step divides by no unknown, and so raises no equation's degree. */
    private Optional<Step> next(List<Fraction> equations, boolean plain) {
        for (int k = 0; k < equations.size(); k++) {
            for (Fraction factor : vanishing(equations.get(k).numerator())) {
                for (int unknown : unknownsOf(factor)) {
                    List<Fraction> line = factor.coefficientsOf(unknown);
                    if (line.size() == 2
                            && Math.abs(line.get(1).balance(root)) > CANCELLED
                            && (!plain || unknownsOf(line.get(1)).isEmpty())) {
                        return Optional.of(
                                new Step(k, unknown, line.get(0).negated().over(line.get(1))));
                    }
                }
            }
        }
        return Optional.empty();
    }

    private List<Fraction> vanishing(Fraction polynomial) {
        boolean linear = polynomial.terms().keySet().stream()
                .allMatch(
                        monomial -> monomial.stream().filter(unknowns::contains).count() <= 1);
        return linear
                ? List.of(polynomial)
                : polynomial.factors().stream()
                        .map(Factor::base)
                        .filter(factor -> Math.abs(factor.balance(root)) <= CANCELLED)
                        .toList();
    }

    private List<Integer> unknownsOf(Fraction fraction) {
        return fraction.variables().stream().filter(unknowns::contains).toList();
    }
}
