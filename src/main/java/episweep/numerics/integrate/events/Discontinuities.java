package episweep.numerics.integrate.events;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds where formulas are not smooth. A <i>switch</i> is a piecewise constant formula: a comparison, a floor or a rank. A run
 * is cut into intervals at the changes of the switches that depend on time alone.
 */
public final class Discontinuities {
    /** The parameter that holds the middle of the present interval. */
    public static final Expr MIDPOINT = Expr.symbol("$midpoint");

    /** The most radians of a forcing in one step. With an eighth of a period the stages cannot alias it. */
    private static final double MOST_RADIANS = Math.PI / 4;

    private final Set<Expr> variables;

    public Discontinuities(List<Expr> variables) {
        this.variables = Set.copyOf(variables);
    }

    /** Writes mod(a, b) as a − b·floor(a/b), so that only switches jump. The other methods expect this form. */
    public static List<Expr> withoutMod(List<Expr> formulas) {
        return Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            if (node.op() != Op.MOD) {
                return node.with(args);
            }
            Expr quotient = args.get(0).over(args.get(1)).apply(Op.FLOOR);
            return args.get(0).minus(args.get(1).times(quotient));
        });
    }

    static boolean isSwitch(Expr node) {
        return node.op().isComparison() || node.op() == Op.FLOOR || node.op() == Op.RANK;
    }

    /** The nodes of these formulas that depend on the variables. */
    public Set<Expr> dependingOnState(List<Expr> formulas) {
        return Expr.containing(formulas, variables::contains);
    }

    /** The nodes of some integrands that depend on the state and are in no rate, so the steps do not close in on them. */
    public Set<Expr> onlyInIntegrands(List<Expr> integrands, List<Expr> rates) {
        Set<Expr> own = dependingOnState(integrands);
        Expr.postOrder(rates).forEach(own::remove);
        return own;
    }

    /** The switches in these formulas that depend on the variables. */
    public List<Expr> stateSwitches(List<Expr> formulas) {
        Set<Expr> dependent = dependingOnState(formulas);
        return Expr.postOrder(formulas).stream()
                .filter(node -> isSwitch(node) && dependent.contains(node))
                .toList();
    }

    /** The formulas with each switch of time read at the {@link #MIDPOINT}, so that they are smooth to an interval's ends. */
    public List<Expr> frozen(List<Expr> formulas) {
        Set<Expr> timed = dependingOnTimeAlone(formulas);
        return Expr.rewrite(
                formulas,
                (Expr node, List<Expr> args) -> isSwitch(node) && timed.contains(node)
                        ? node.substitute(Map.of(Expr.TIME, MIDPOINT))
                        : node.with(args));
    }

    /**
     * The switches of time, each change of which ends an interval. Besides the jumps they mark the kinks, and the zeros
     * at which a bell such as exp(−(t − 200)²) has its top: a step that ends there cannot miss the bell.
     */
    public List<Expr> timeSwitches(List<Expr> formulas) {
        Set<Expr> timed = dependingOnTimeAlone(formulas);
        Set<Expr> switches = new LinkedHashSet<>();
        for (Expr node : Expr.postOrder(formulas)) {
            if (!timed.contains(node)) {
                continue;
            } else if (isSwitch(node)) {
                switches.add(node);
            } else if (node.op() == Op.MIN || node.op() == Op.MAX) {
                switches.add(node.arg(0).apply(Op.LESS, node.arg(1)));
            }
            signsThatMatter(node, timed).forEach(sign -> switches.add(sign.apply(Op.LESS, Expr.ZERO)));
        }
        return List.copyOf(switches);
    }

    /** The longest step that the fastest sine or cosine of time allows, for formulas that are {@link #frozen}. */
    public Expr maxStep(List<Expr> formulas) {
        Set<Expr> timed = dependingOnTimeAlone(formulas);
        Expr frequency = Expr.postOrder(formulas).stream()
                .filter(node -> isWave(node) && timed.contains(node))
                .map(wave -> wave.arg(0).derivative(Expr.TIME).apply(Op.ABS))
                .reduce(Expr.ZERO, (a, b) -> a.apply(Op.MAX, b));
        Expr step = Expr.of(Op.DIVIDE, Expr.constant(MOST_RADIANS), frequency);
        return Expr.choose(step.apply(Op.GREATER, Expr.ZERO), step, Expr.constant(Double.POSITIVE_INFINITY));
    }

    /** The formulas at whose zeros a function of time has a kink, its steepest slope, or the top of a pulse. */
    private static List<Expr> signsThatMatter(Expr node, Set<Expr> timed) {
        if (!EnumSet.of(Op.ABS, Op.POWER, Op.TANH, Op.ATAN, Op.EXP).contains(node.op())) {
            return List.of();
        }
        List<Expr> signs = new ArrayList<>(timed.contains(node.arg(0)) ? List.of(node.arg(0)) : List.of());
        boolean makesPulses =
                node.op() == Op.EXP || (node.op() == Op.POWER && !node.arg(1).is(2));
        for (Expr inner : makesPulses ? Expr.postOrder(node.args()) : List.<Expr>of()) {
            if (isWave(inner) && timed.contains(inner)) {
                // A high power of a wave is a train of pulses, one at each zero of the wave's slope.
                signs.add(inner.arg(0).apply(inner.op() == Op.SIN ? Op.COS : Op.SIN));
            } else if (node.op() == Op.EXP && inner.op() == Op.MULTIPLY && timed.containsAll(inner.args())) {
                signs.addAll(inner.args());
            }
        }
        return signs;
    }

    private static boolean isWave(Expr node) {
        return node.op() == Op.SIN || node.op() == Op.COS;
    }

    private Set<Expr> dependingOnTimeAlone(List<Expr> formulas) {
        Set<Expr> timed = Expr.containing(formulas, Expr.TIME::equals);
        timed.removeAll(dependingOnState(formulas));
        return timed;
    }
}
