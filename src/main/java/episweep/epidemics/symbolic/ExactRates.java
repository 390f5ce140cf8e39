package episweep.epidemics.symbolic;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A model's rates with the parameters as rational numbers. Variable i is compartment i; those after the compartments
 * are the parts that are not rational in them, such as a delayed value.
 */
final class ExactRates {
    final int size;
    final List<Fraction> rates;
    final Fraction zero;

    private final Setting setting;
    private final Algebra algebra;
    private final Map<Expr, Optional<Ratio>> numbers = new HashMap<>();
    private final Map<Expr, Expr> derivations = new HashMap<>();
    private final List<Ratio> initial;

    /** A weighted sum of the compartments that never changes; only this total has a weight on its keeper. */
    record Conserved(int keeper, List<Ratio> weights, Ratio value) {}

    ExactRates(Setting setting) {
        this.setting = setting;
        size = setting.state.size();
        setting.model.parameters().forEach(each -> derivations.put(Expr.symbol(each.name()), each.value()));
        List<Expr> formulas = setting.model.rates();
        algebra = new Algebra(formulas, setting.state, this::number);
        rates = formulas.stream().map(algebra::read).toList();
        zero = algebra.constant(Ratio.ZERO);
        initial = setting.model.compartments().stream()
                .map(Model.Compartment::initial)
                .map(formula -> number(formula).orElseThrow())
                .toList();
    }

    /** Whether these compartments' rates are rational functions of these compartments alone. */
    boolean isClosed(Collection<Integer> compartments) {
        return compartments.stream()
                .allMatch(i -> compartments.containsAll(rates.get(i).variables()));
    }

    /** The same rates on a set where some divisors, such as a population's size, are constant. */
    List<Fraction> on(Polytope set) {
        return algebra.read(setting.model.rates(), set::restrict);
    }

    Fraction sum(Collection<Integer> compartments) {
        return compartments.stream().map(zero::variable).reduce(zero, Fraction::plus);
    }

    Fraction rateOfSum(Collection<Integer> compartments) {
        return compartments.stream().map(rates::get).reduce(zero, Fraction::plus);
    }

    /** A basis of the totals that these compartments conserve. Keepers come as late in the list as they can. */
    List<Conserved> totals(List<Integer> members) {
        Fraction common = zero.constant(Ratio.ONE);
        for (int i : members) {
            common = common.times(rates.get(i).times(common).denominator());
        }
        Map<List<Integer>, List<Ratio>> byMonomial = new LinkedHashMap<>();
        for (int k = 0; k < members.size(); k++) {
            int column = k;
            rates.get(members.get(k))
                    .times(common)
                    .terms()
                    .forEach((monomial, coefficient) -> byMonomial
                            .computeIfAbsent(
                                    monomial,
                                    unused -> new ArrayList<>(Collections.nCopies(members.size(), Ratio.ZERO)))
                            .set(column, coefficient));
        }
        List<Conserved> totals = new ArrayList<>();
        for (List<Ratio> vector : Matrices.nullSpace(new ArrayList<>(byMonomial.values()), members.size())) {
            List<Ratio> weights = new ArrayList<>(Collections.nCopies(size, Ratio.ZERO));
            Matrices.indices(members.size()).forEach(k -> weights.set(members.get(k), vector.get(k)));
            totals.add(new Conserved(
                    members.get(vector.lastIndexOf(Ratio.ONE)), weights, Matrices.dot(weights, initial, Ratio.ZERO)));
        }
        return totals;
    }

    /** The value of a formula of the parameters. A function that is not rational gives the double that runs use. */
    private Optional<Ratio> number(Expr node) {
        Optional<Ratio> number = numbers.get(node);
        if (number == null) {
            Expr derivation = derivations.get(node);
            number = derivation == null ? compute(node) : number(derivation);
            numbers.put(node, number);
        }
        return number;
    }

    private Optional<Ratio> compute(Expr node) {
        if (node.op() == Op.IF) {
            return number(node.arg(0)).flatMap(truth -> number(node.arg(truth.isZero() ? 2 : 1)));
        }
        List<Ratio> parts =
                node.args().stream().flatMap(arg -> number(arg).stream()).toList();
        if (parts.isEmpty() || parts.size() < node.args().size()) {
            return node.op() == Op.CONSTANT ? Optional.of(Ratio.of(node.value())) : Optional.empty();
        }
        Ratio a = parts.get(0);
        Ratio b = parts.get(parts.size() - 1);
        boolean wholePower = b.denominator().bitLength() == 1 && b.numerator().bitLength() < 8;
        return Optional.of(
                switch (node.op()) {
                    case ADD -> a.plus(b);
                    case SUBTRACT -> a.minus(b);
                    case MULTIPLY -> a.times(b);
                    case DIVIDE -> a.over(b);
                    case NEGATE -> a.negated();
                    case MIN -> a.compareTo(b) < 0 ? a : b;
                    case MAX -> a.compareTo(b) < 0 ? b : a;
                    case POWER -> wholePower ? a.power(b.numerator().intValue()) : rounded(node);
                    default -> rounded(node);
                });
    }

    private Ratio rounded(Expr node) {
        return Ratio.of(setting.value(node, setting.start.initial()));
    }
}
