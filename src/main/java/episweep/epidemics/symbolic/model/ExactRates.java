package episweep.epidemics.symbolic.model;

import episweep.epidemics.symbolic.algebra.FunctionField;
import episweep.epidemics.symbolic.algebra.LinearConstraint;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Polytope;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.RationalFunction;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * A model's rates with the parameters as rational numbers. Variable i is compartment i. The variables after those are
 * the parts that are not rational in the compartments, such as a delayed value.
 */
public final class ExactRates {
    public final int size;
    public final RationalFunction zero;

    private final SymbolicModel model;
    private final Map<Expr, Expr> parameterFormulas = new HashMap<>();
    private final Set<Expr> varying;
    private final FunctionField field;
    private final List<RationalFunction> rates;
    private final List<Rational> initial;

    public ExactRates(SymbolicModel model) {
        this.model = model;
        size = model.size();
        model.source.parameters().forEach(each -> parameterFormulas.put(Expr.symbol(each.name()), each.value()));
        List<Expr> formulas = model.source.rates();
        varying = Expr.containing(formulas, model::varies);
        field = new FunctionField(formulas, model.state, this::atPresentValues);
        zero = field.zero;
        rates = field.read(formulas);
        initial = Lists.map(field.read(model.initialFormulas()), RationalFunction::coefficient);
    }

    public RationalFunction rate(int compartment) {
        return rates.get(compartment);
    }

    /** The rates on a set where some divisors, such as a population's size, are constant. */
    public List<RationalFunction> ratesOn(Polytope set) {
        return field.read(model.source.rates(), set::restrict);
    }

    /** Whether these compartments' rates are rational functions of these compartments alone. */
    public boolean isClosed(List<Integer> compartments) {
        return compartments.stream().allMatch(i -> compartments.containsAll(rate(i).variables()));
    }

    public RationalFunction sum(List<Integer> compartments) {
        return compartments.stream().map(zero::variable).reduce(zero, RationalFunction::plus);
    }

    public RationalFunction rateOfSum(List<Integer> compartments) {
        return compartments.stream().map(rates::get).reduce(zero, RationalFunction::plus);
    }

    /**
     * A basis of the weighted sums of these compartments that never change. Each is listed under its keeper: a
     * compartment that has the weight 1 in it and 0 in the others, and that comes as late among the members as it can.
     */
    public Map<Integer, LinearConstraint> conservationLaws(List<Integer> members) {
        RationalFunction denominator = members.stream()
                .map(rates::get)
                .reduce(
                        zero.constant(Rational.ONE),
                        (common, rate) -> common.times(rate.times(common).denominator()));
        Matrix<Rational> numerators = Matrix.ofCoefficients(
                Lists.map(members, i -> rate(i).times(denominator).terms()));
        Map<Integer, LinearConstraint> laws = new LinkedHashMap<>();
        for (List<Rational> vector : Matrix.nullSpace(numerators)) {
            List<Rational> weights = Lists.scatter(vector, members, size);
            int keeper = members.get(vector.lastIndexOf(Rational.ONE));
            laws.put(keeper, new LinearConstraint(weights, true, Lists.dot(weights, initial)));
        }
        return laws;
    }

    /**
     * What a node is once the parameters are known. Arithmetic stays, to be done exactly. Any other function of the
     * parameters, such as log(2), becomes the double that runs use.
     */
    private Expr atPresentValues(Expr node) {
        Expr formula = parameterFormulas.get(node);
        if (formula != null) {
            return atPresentValues(formula);
        }
        IntToDoubleFunction operand = k -> varying.contains(node.arg(k)) ? Double.NaN : value(node.arg(k));
        boolean constant = !varying.contains(node);
        return switch (node.op()) {
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, NEGATE -> node;
            case IF ->
                varying.contains(node.arg(0)) ? node : atPresentValues(node.arg(value(node.arg(0)) == 0 ? 2 : 1));
            case DELAY -> operand.applyAsDouble(1) == 0 || constant ? atPresentValues(node.arg(0)) : node;
            case MIN, MAX -> constant ? atPresentValues(node.arg(value(node) == value(node.arg(0)) ? 0 : 1)) : node;
            default -> {
                if (node.op() == Op.POWER && FunctionField.isSmallInteger(operand.applyAsDouble(1))) {
                    yield Expr.of(Op.POWER, node.arg(0), Expr.constant(value(node.arg(1))));
                }
                yield constant ? Expr.constant(value(node)) : node;
            }
        };
    }

    private double value(Expr constant) {
        return model.value(constant, model.point.initial());
    }
}
