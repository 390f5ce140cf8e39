package episweep.epidemics.dynamics;

import episweep.input.expression.Blending;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.Formulas;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The surfaces on which a model's rates jump, such as I = 50 for if(I > 50, a, b). Where both sides push towards a
 * surface the state slides along it, at the rates θ·a + (1 − θ)·b that keep it there (Filippov, 1988), and it may come
 * to rest there. Threads may share it.
 */
public final class SwitchSurfaces {
    /** On how many surfaces at once an equilibrium is sought. */
    public static final int MOST_AT_ONCE = 3;

    /** With more surfaces than this, each is tried alone. */
    private static final int MOST_COMBINED = 4;

    private final List<Expr> rates;
    private final List<Expr> state;
    private final List<Expr> parameters;

    /** For each surface, the formula that is positive on one side and negative on the other. */
    private final List<Expr> surfaces = new ArrayList<>();

    private final Formulas gaps;

    private final Map<BitSet, List<Formulas>> compiled = new ConcurrentHashMap<>();

    SwitchSurfaces(List<Expr> rates, List<Expr> state, List<Expr> parameters) {
        this.rates = rates;
        this.state = state;
        this.parameters = parameters;
        Set<Expr> moving = Expr.containing(rates, Set.copyOf(state)::contains);
        for (Expr node : Expr.postOrder(rates)) {
            if (isInequality(node)
                    && moving.contains(node)
                    && !surfaces.contains(gap(node, 0))
                    && !surfaces.contains(gap(node, 1))) {
                surfaces.add(gap(node, 0));
            }
        }
        gaps = new Formulas(surfaces, state, parameters);
    }

    public boolean isEmpty() {
        return surfaces.isEmpty();
    }

    /** Whether a surface passes between two states. */
    public boolean liesBetween(double[] one, double[] other, double[] values) {
        double[] first = gaps.evaluate(0, one, values);
        double[] second = gaps.evaluate(0, other, values);
        return IntStream.range(0, first.length).anyMatch(k -> first[k] * second[k] <= 0);
    }

    /** The sets of surfaces on which an equilibrium is to be sought. */
    public List<BitSet> combinations() {
        if (surfaces.size() > MOST_COMBINED) {
            return IntStream.range(0, surfaces.size()).mapToObj(Vectors::setOf).toList();
        }
        return LongStream.range(1, 1L << surfaces.size())
                .mapToObj(bits -> BitSet.valueOf(new long[] {bits}))
                .filter(chosen -> chosen.cardinality() <= MOST_AT_ONCE)
                .toList();
    }

    /**
     * The rates on some surfaces. A state holds the compartments, and then the θ of each of those surfaces, whose
     * equation is that the state lies on it.
     */
    public VectorField sliding(BitSet chosen, double[] values) {
        List<Formulas> formulas = compiled.computeIfAbsent(chosen, this::compile);
        return new VectorField(state.size() + chosen.cardinality()) {
            @Override
            public void evaluateRates(double[] at) {
                formulas.get(0).evaluate(0, at, values, this.rates);
            }

            @Override
            public void linearize(double[] at) {
                evaluateRates(at);
                formulas.get(1).evaluate(0, at, values, jacobian);
            }
        };
    }

    private List<Formulas> compile(BitSet chosen) {
        List<Expr> on = chosen.stream().mapToObj(surfaces::get).toList();
        List<Expr> shares =
                chosen.stream().mapToObj(k -> Expr.symbol("$share " + k)).toList();
        Set<Expr> blended = Expr.containing(
                rates, node -> isInequality(node) && (on.contains(gap(node, 0)) || on.contains(gap(node, 1))));
        List<Expr> equations = new ArrayList<>(Expr.rewrite(rates, (Expr node, List<Expr> args) -> {
            if (!blended.contains(node)) {
                return node;
            }
            for (int side = 0; side < 2 && isInequality(node); side++) {
                int k = on.indexOf(gap(node, side));
                if (k >= 0) {
                    boolean above = (node.op() == Op.GREATER || node.op() == Op.GREATER_EQUAL) == (side == 0);
                    return above ? shares.get(k) : Expr.ONE.minus(shares.get(k));
                }
            }
            Expr share = args.get(0);
            return node.op() == Op.IF && blended.contains(node.arg(0))
                    ? share.times(args.get(1)).plus(Expr.ONE.minus(share).times(args.get(2)))
                    : Blending.of(node, args);
        }));
        equations.addAll(on);
        List<Expr> variables = Stream.concat(state.stream(), shares.stream()).toList();
        return List.of(
                new Formulas(equations, variables, parameters),
                new Formulas(Derivatives.jacobian(equations, variables), variables, parameters));
    }

    private static boolean isInequality(Expr node) {
        return node.op().isComparison() && node.op() != Op.EQUAL && node.op() != Op.NOT_EQUAL;
    }

    /** One side of a comparison less the other. */
    private static Expr gap(Expr comparison, int side) {
        return comparison.arg(side).minus(comparison.arg(1 - side));
    }
}
