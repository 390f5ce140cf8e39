package episweep.epidemics.symbolic.algebra;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Solves equations exactly, as by hand: factor one, keep the factor that vanishes at a root known numerically, solve it
 * for an unknown in which it is linear, and substitute.
 */
public final class Elimination {
    /** A polynomial this small beside its terms vanishes at the root, which is itself known only to about 8 digits. */
    private static final double VANISHING = 1e-7;

    private final List<Integer> unknowns;
    private final double[] root;

    private record Step(int equation, int unknown, RationalFunction solution) {}

    /** For the unknowns among some variables, and the value of every variable at the root that is sought. */
    public Elimination(List<Integer> unknowns, double[] root) {
        this.unknowns = unknowns;
        this.root = root;
    }

    /** Each unknown in terms of the other variables, or nothing if the root is not found to be rational in them. */
    public Optional<List<RationalFunction>> solve(List<RationalFunction> equations) {
        List<RationalFunction> left = new ArrayList<>(equations);
        Deque<Step> lastFirst = new ArrayDeque<>();
        while (lastFirst.size() < unknowns.size()) {
            left.sort(Comparator.comparingInt(RationalFunction::size));
            Optional<Step> next = nextStep(left, false).or(() -> nextStep(left, true));
            if (next.isEmpty()) {
                return Optional.empty();
            }
            Step step = next.get();
            lastFirst.push(step);
            left.remove(step.equation);
            left.replaceAll(equation -> equation.substitute(step.unknown, step.solution));
        }
        Map<Integer, RationalFunction> solved = new HashMap<>();
        for (Step step : lastFirst) {
            RationalFunction solution = step.solution;
            for (int unknown : unknownsOf(step.solution)) {
                solution = solution.substitute(unknown, Objects.requireNonNull(solved.get(unknown)));
            }
            solved.put(step.unknown, solution);
        }
        return Optional.of(Lists.map(unknowns, solved::get));
    }

    /** Dividing by an unknown raises the degree of the other equations, and so is tried last. */
    private Optional<Step> nextStep(List<RationalFunction> equations, boolean mayDivideByUnknown) {
        for (int k = 0; k < equations.size(); k++) {
            for (RationalFunction factor : vanishingFactors(equations.get(k).numerator())) {
                for (int unknown : unknownsOf(factor)) {
                    List<RationalFunction> line = factor.coefficientsOf(unknown);
                    if (line.size() == 2
                            && Math.abs(line.get(1).relativeValue(root)) > VANISHING
                            && (mayDivideByUnknown || unknownsOf(line.get(1)).isEmpty())) {
                        return Optional.of(
                                new Step(k, unknown, line.get(0).negated().over(line.get(1))));
                    }
                }
            }
        }
        return Optional.empty();
    }

    private List<RationalFunction> vanishingFactors(RationalFunction polynomial) {
        boolean linear = polynomial.terms().keySet().stream()
                .allMatch(term -> term.stream().filter(unknowns::contains).count() <= 1);
        return linear
                ? List.of(polynomial)
                : polynomial.factors().stream()
                        .map(RationalFunction.Factor::base)
                        .filter(factor -> Math.abs(factor.relativeValue(root)) <= VANISHING)
                        .toList();
    }

    private List<Integer> unknownsOf(RationalFunction function) {
        return Lists.filter(function.variables(), unknowns::contains);
    }
}
