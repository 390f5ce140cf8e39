package episweep.epidemics.symbolic.reproduction;

import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.symbolic.algebra.FactoredForm;
import episweep.epidemics.symbolic.algebra.FunctionField;
import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.Matrix;
import episweep.epidemics.symbolic.algebra.Rational;
import episweep.epidemics.symbolic.algebra.RationalFunction;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.model.SymbolicModel;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import episweep.numerics.linear.StrongComponents;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** R0 as a formula: the spectral radius of F·V⁻¹, where its equation is at most quadratic in some power of it. */
public final class ReproductionFormula {
    private static final int LARGEST_BLOCK = 8;
    private static final int MOST_VARIABLES = 150;

    /** A formula is tested with each parameter lowered by up to this share, which seldom takes one out of its range. */
    private static final double NEARBY = 0.01;

    private final RationalFunction zero;
    private final FactoredForm form;
    private final Matrix<RationalFunction> f;
    private final Matrix<RationalFunction> v;

    private ReproductionFormula(DiseaseFreeLinearization linear, Map<Expr, Expr> diseaseFree) {
        List<Expr> both = Stream.concat(linear.newInfections.stream(), linear.transitions.stream())
                .toList();
        List<Expr> formulas = linear.model.substitute(both, diseaseFree, linear.equilibrium);
        FunctionField field = linear.model.field(formulas);
        WorkLimit.require(field.variables.size() <= MOST_VARIABLES);
        zero = field.zero;
        form = new FactoredForm(field, linear.model.values(field.variables, linear.equilibrium));
        List<RationalFunction> entries = field.read(formulas);
        int n = linear.numerical.infected.size();
        f = new Matrix<>(Lists.tabulate(n, i -> entries.subList(i * n, (i + 1) * n)), n);
        v = new Matrix<>(Lists.tabulate(n, i -> entries.subList((n + i) * n, (n + i + 1) * n)), n);
    }

    /**
     * A formula that gives the numerical R0. It is in the parameters alone if the disease-free equilibrium's formulas
     * allow that, and otherwise has compartments for their disease-free values.
     */
    public static Optional<Expr> of(DiseaseFreeLinearization linear, Optional<List<Expr>> diseaseFree) {
        Map<Expr, Expr> values = new HashMap<>();
        diseaseFree.ifPresent(all -> linear.model.state.forEach(symbol -> values.put(symbol, all.get(values.size()))));
        Predicate<Expr> holdsHere = formula ->
                SymbolicModel.agree(linear.model.value(formula, linear.equilibrium), linear.numerical.result.r0(), 1);
        return diseaseFree
                .flatMap(known -> WorkLimit.unlessTooLarge(() -> new ReproductionFormula(linear, values).derive()))
                .flatMap(formula -> formula)
                .filter(formula -> holdsHere.test(formula) && holdsNearby(formula, linear))
                .or(() -> new ReproductionFormula(linear, Map.of()).derive().filter(holdsHere));
    }

    /**
     * Tests a formula at other values, because the weights of a conserved total are known only as numbers, which may
     * hide a parameter. Equal parameters move together, for births that balance deaths must go on doing so.
     */
    private static boolean holdsNearby(Expr formula, DiseaseFreeLinearization linear) {
        Model model = linear.model.source;
        List<String> names = new ArrayList<>();
        DoubleStream.Builder values = DoubleStream.builder();
        for (Model.Parameter parameter : model.parameters()) {
            if (parameter.value().symbols().isEmpty()) {
                double value = linear.model.value(parameter.value(), linear.equilibrium);
                names.add(parameter.name());
                values.add(value * new SplittableRandom(Double.hashCode(value)).nextDouble(1 - NEARBY, 1));
            }
        }
        ParameterPoint nearby =
                new Parameterization(model, names).at(values.build().toArray());
        double r0 = linear.numerical.newDiseaseFreeState().reproductionNumber(nearby.parameters(), nearby.initial());
        return Double.isNaN(r0)
                || SymbolicModel.agree(new SymbolicModel(model, nearby).value(formula, linear.equilibrium), r0, 1);
    }

    /** Only the compartments that infections arrive in matter: the small-domain matrix of Diekmann et al. (2010). */
    private Optional<Expr> derive() {
        List<BitSet> infectors = f.edges();
        List<BitSet> upstream = StrongComponents.reach(v.edges());
        BitSet leadsToInfection = new BitSet();
        infectors.forEach(row -> row.stream().forEach(j -> leadsToInfection.or(upstream.get(j))));
        List<Integer> spreading = leadsToInfection.stream().boxed().toList();
        List<Integer> entered = Lists.filter(spreading, i -> !infectors.get(i).isEmpty());
        List<List<RationalFunction>> infections =
                f.submatrix(entered, spreading).rows();
        return v.submatrix(spreading, spreading)
                .solve(Matrix.of(spreading, entered, (i, j) -> number(i.equals(j) ? 1 : 0)))
                .map(sojourns -> Lists.tabulate(entered.size(), sojourns::column))
                .flatMap(sojourns -> largestRadius(Matrix.of(infections, sojourns, Lists::dot)));
    }

    /** Strains that do not infect through each other are separate blocks, and have a number each. */
    private Optional<Expr> largestRadius(Matrix<RationalFunction> nextGeneration) {
        Set<Expr> radii = new LinkedHashSet<>();
        for (Matrix<RationalFunction> block : nextGeneration.irreducibleBlocks()) {
            Optional<Expr> radius = spectralRadius(block);
            if (radius.isEmpty()) {
                return radius;
            }
            radii.add(radius.get());
        }
        radii.remove(Expr.ZERO);
        return Optional.of(
                radii.stream().reduce((one, other) -> one.apply(Op.MAX, other)).orElse(Expr.ZERO));
    }

    private Optional<Expr> spectralRadius(Matrix<RationalFunction> k) {
        int order = k.width();
        List<RationalFunction> diagonal = Lists.tabulate(order, i -> k.at(i, i));
        if (hasRankOne(k)) {
            return Optional.of(sum(diagonal));
        }
        WorkLimit.require(order <= LARGEST_BLOCK);
        if (order == 2 && !diagonal.stream().allMatch(RationalFunction::isZero)) {
            Expr difference = sum(List.of(k.at(0, 0), k.at(1, 1).negated()));
            Expr coupling = form.write(k.at(0, 1).times(k.at(1, 0)).times(number(4)));
            return Optional.of(largerRoot(
                    sum(diagonal), difference.apply(Op.POWER, Expr.constant(2)).plus(coupling)));
        }
        // Where infection passes round a ring of m species, the characteristic polynomial has only powers of λᵐ.
        List<RationalFunction> a = k.characteristicPolynomials(number(1)).get(order - 1);
        List<Integer> present = Lists.indices(a.size(), i -> i > 0 && !a.get(i).isZero());
        int period = present.get(0);
        RationalFunction trace = a.get(period).negated();
        if (present.size() == 1) {
            return Optional.of(root(form.write(trace), period));
        } else if (present.equals(List.of(period, 2 * period))) {
            RationalFunction discriminant =
                    trace.times(trace).minus(a.get(2 * period).times(number(4)));
            return Optional.of(root(largerRoot(form.write(trace), form.write(discriminant)), period));
        }
        return Optional.empty();
    }

    /** Writes a sum as one fraction, or term by term if that is shorter. */
    private Expr sum(List<RationalFunction> terms) {
        Expr parts = Expr.sum(Lists.map(terms, form::writeAsSummand));
        return WorkLimit.unlessTooLarge(() -> form.write(terms.stream().reduce(zero, RationalFunction::plus)))
                .filter(whole -> countLeaves(whole) <= countLeaves(parts))
                .orElse(parts);
    }

    /** Whether an irreducible matrix has rank 1, as it has if groups mix in proportion. Its radius is then its trace. */
    private static boolean hasRankOne(Matrix<RationalFunction> k) {
        for (int i = 1; i < k.width(); i++) {
            for (int j = 1; j < k.width(); j++) {
                if (k.at(0, 0).isZero()
                        || !k.at(i, j)
                                .times(k.at(0, 0))
                                .minus(k.at(i, 0).times(k.at(0, j)))
                                .isZero()) {
                    return false;
                }
            }
        }
        return true;
    }

    private static Expr largerRoot(Expr sumOfRoots, Expr discriminant) {
        return sumOfRoots.plus(discriminant.apply(Op.SQRT)).over(Expr.constant(2));
    }

    private static Expr root(Expr power, int degree) {
        return degree == 2 ? power.apply(Op.SQRT) : power.apply(Op.POWER, Expr.ONE.over(Expr.constant(degree)));
    }

    private static double countLeaves(Expr formula) {
        BiFunction<Expr, List<Double>, Double> count =
                (node, parts) -> parts.stream().reduce(Double::sum).orElse(1.0);
        return Expr.rewrite(List.of(formula), count).get(0);
    }

    private RationalFunction number(int value) {
        return zero.constant(Rational.of(value));
    }
}
