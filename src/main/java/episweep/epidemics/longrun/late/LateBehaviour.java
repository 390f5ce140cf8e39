package episweep.epidemics.longrun.late;

import episweep.epidemics.longrun.late.Asymptote.Line;
import episweep.epidemics.longrun.late.Asymptote.Other;
import episweep.epidemics.longrun.late.Asymptote.Wave;
import episweep.epidemics.longrun.late.LateShape.Role;
import episweep.epidemics.longrun.late.TimeDependence.Node;
import episweep.epidemics.longrun.late.TimeDependence.PlacedEvent;
import episweep.input.expression.NumberTables;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import episweep.input.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a model's formulas and events do as t → ∞, if the parameters keep their present values but for repeating events. */
final class LateBehaviour {
    /** A gradual change is looked at after 2^−10 to 2^40 units of time, which spans the units that models use. */
    private static final int FIRST_OCTAVE = -10;

    private static final int LAST_OCTAVE = 40;

    /** The events that go on firing. */
    final BitSet repeating = new BitSet();

    /** The parameters that they set. */
    final BitSet pulsed = new BitSet();

    /** The common period; 0 if nothing is periodic, and NaN if the periods have no common multiple. */
    final double period;

    private final TimeDependence dependence;
    private final double[] parameters;
    private final Asymptote[] asymptotes;
    private final int[] choices;
    private final Role[] roles;
    private final BitSet used = new BitSet();
    private final List<Double> periods = new ArrayList<>(2);
    private boolean unbounded;

    LateBehaviour(TimeDependence dependence, double[] parameters) {
        this.dependence = dependence;
        this.parameters = parameters;
        asymptotes = new Asymptote[dependence.nodes.size()];
        choices = new int[asymptotes.length];
        roles = new Role[asymptotes.length];
        double[] leaves = dependence.leaves.evaluate(0, parameters, parameters);
        // An event that repeats may set a parameter that keeps another one's condition changing.
        for (int known = -1; known < pulsed.cardinality(); ) {
            known = pulsed.cardinality();
            for (int k = 0; k < asymptotes.length; k++) {
                asymptotes[k] = asymptote(k, leaves[k]);
            }
            findRepeating();
        }
        assignRoles();
        period = CommonPeriod.of(periods);
    }

    /** Whether an event that goes on firing is steered by the compartments. */
    boolean hasFeedback() {
        return repeating.stream().anyMatch(e -> dependence.events.get(e).feedback());
    }

    /** How many formulas vanish or grow. Where a rate of decay is 0 there is one fewer, and the limit jumps. */
    long trends() {
        return Arrays.stream(asymptotes)
                .filter(Asymptote.LeadingTerm.class::isInstance)
                .count();
    }

    /** Whether there is no event, and each formula is constant or periodic from t = 0 on. */
    boolean isSameFromStart() {
        return dependence.events.isEmpty()
                && IntStream.range(0, asymptotes.length).allMatch(k -> {
                    Node node = dependence.nodes.get(k);
                    boolean arithmetic =
                            LateModel.ARITHMETIC.contains(node.formula().op()) || node.args().length == 0;
                    boolean wave = asymptotes[k] instanceof Wave || asymptotes[k] == Other.MOVES;
                    return !node.timed()
                            || (wave && choices[k] < 0)
                            || (arithmetic && asymptotes[k] instanceof Line line && line.exact());
                });
    }

    /** Throws {@link Undecided} unless the model becomes constant or periodic. */
    LateShape shape() {
        if (unbounded) {
            throw new Undecided("a rate or an event has a trend without end, or neither settles nor repeats");
        } else if (Double.isNaN(period)) {
            throw new Undecided("the periods "
                    + periods.stream().distinct().map(Numbers::brief).collect(Collectors.joining(" and "))
                    + " have no common multiple");
        }
        return new LateShape(Arrays.asList(roles), repeating);
    }

    /** The values of the parameters that the {@link #shape} adds, in the order of the nodes. */
    double[] addedParameters() {
        double[] added = new double[2 * roles.length];
        int count = 0;
        for (int k = 0; k < roles.length; k++) {
            if (roles[k] == Role.LINE) {
                added[count++] = ((Line) asymptotes[k]).slope();
                added[count++] = ((Line) asymptotes[k]).intercept();
            } else if (roles[k] == Role.LIMIT) {
                added[count++] = asymptotes[k].limit();
            }
        }
        return Arrays.copyOf(added, count);
    }

    /** A time at which the first event that repeats by a timetable fires, or 0. */
    double anchor() {
        for (int e = repeating.nextSetBit(0); e >= 0; e = repeating.nextSetBit(e + 1)) {
            PlacedEvent placed = dependence.events.get(e);
            if (placed.event().trigger() instanceof Model.Every) {
                return asymptotes[placed.trigger()[1]].limit();
            }
        }
        return 0;
    }

    /** A time after which nothing happens for the first time, and each gradual change has less than this share left. */
    double lastChange(double remainder) {
        double last = 0;
        boolean gradual = false;
        for (int k = 0; k < asymptotes.length; k++) {
            Node node = dependence.nodes.get(k);
            Op op = node.formula().op();
            Asymptote turning = node.timed() && (op.isComparison() || op == Op.MIN || op == Op.MAX)
                    ? AsymptoticArithmetic.difference(asymptotes[node.args()[0]], asymptotes[node.args()[1]])
                    : asymptotes[k];
            if (node.timed() && op == Op.RANK && turning instanceof Line) {
                last = later(last, NumberTables.entry(asymptotes[node.args()[0]].limit(), turning.limit() - 1));
            } else if (turning instanceof Line line && line.exact()) {
                last = later(last, -line.intercept() / line.slope());
            } else {
                gradual |= !node.moving() && !(turning instanceof Wave wave && wave.isBounded());
            }
        }
        for (PlacedEvent placed : dependence.events) {
            // The first formula is a time only for an event that fires once; else it is a period or a condition.
            for (int k = placed.event().trigger() instanceof Model.At ? 0 : 1; k < placed.trigger().length; k++) {
                last = later(last, asymptotes[placed.trigger()[k]].limit());
            }
        }
        return gradual ? settled(last, remainder) : last;
    }

    private static double later(double time, double other) {
        return Double.isFinite(other) ? Math.max(time, other) : time;
    }

    private double settled(double from, double remainder) {
        double[][] values = new double[LAST_OCTAVE - FIRST_OCTAVE + 1][];
        Arrays.setAll(
                values,
                j -> dependence
                        .values
                        .get()
                        .evaluate(from + Math.scalb(1.0, FIRST_OCTAVE + j), parameters, parameters));
        int unsettled = -1;
        for (int k = 0; k < asymptotes.length; k++) {
            double limit = asymptotes[k].limit();
            if (Double.isFinite(limit) && !dependence.nodes.get(k).moving()) {
                double size = Math.abs(limit);
                for (int j = 0; j < values.length; j++) {
                    size = later(size, Math.abs(values[j][k]));
                    unsettled = Math.abs(values[j][k] - limit) > remainder * size ? Math.max(unsettled, j) : unsettled;
                }
            }
        }
        return from + Math.scalb(1.0, FIRST_OCTAVE + unsettled + 1);
    }

    private Asymptote asymptote(int k, double leafValue) {
        Node node = dependence.nodes.get(k);
        int[] args = node.args();
        choices[k] = -1;
        if (args.length == 0) {
            if (node.timed()) {
                return new Line(1, 0, true);
            }
            return node.moving() || node.targets().intersects(pulsed)
                    ? Other.MOVES
                    : AsymptoticArithmetic.constant(leafValue);
        }
        Op op = node.formula().op();
        Asymptote second = asymptotes[args[Math.min(1, args.length - 1)]];
        choices[k] = AsymptoticArithmetic.choice(op, asymptotes[args[0]], second);
        return choices[k] >= 0
                ? asymptotes[args[choices[k]]]
                : AsymptoticArithmetic.apply(op, asymptotes[args[0]], second, asymptotes[args[args.length - 1]]);
    }

    private void findRepeating() {
        for (int e = 0; e < dependence.events.size(); e++) {
            PlacedEvent placed = dependence.events.get(e);
            Model.Trigger trigger = placed.event().trigger();
            if ((trigger instanceof Model.Every && !Double.isFinite(asymptotes[placed.trigger()[2]].limit()))
                    || (trigger instanceof Model.When && Double.isNaN(asymptotes[placed.trigger()[0]].sign()))) {
                repeating.set(e);
                pulsed.or(placed.targets());
            }
        }
    }

    /** From the whole formulas down to their largest parts that settle. */
    private void assignRoles() {
        Arrays.fill(roles, Role.ITSELF);
        for (int k = dependence.rates.nextSetBit(0); k >= 0; k = dependence.rates.nextSetBit(k + 1)) {
            if (dependence.tallies.get(k) && !asymptotes[k].isBounded()) {
                roles[k] = Role.ZERO;
            } else {
                use(k);
            }
        }
        for (int e = repeating.nextSetBit(0); e >= 0; e = repeating.nextSetBit(e + 1)) {
            PlacedEvent placed = dependence.events.get(e);
            Arrays.stream(placed.values()).forEach(this::use);
            use(placed.trigger()[0]);
            if (placed.event().trigger() instanceof Model.Every) {
                periods.add(asymptotes[placed.trigger()[0]].limit());
            }
        }
        for (int k = used.length() - 1; k >= 0; k = used.previousSetBit(k - 1)) {
            Node node = dependence.nodes.get(k);
            if (!node.timed()) {
                continue;
            }
            if (Double.isFinite(asymptotes[k].limit())) {
                roles[k] = Role.LIMIT;
            } else if (asymptotes[k] instanceof Line) {
                roles[k] = Role.LINE;
            } else {
                roles[k] = choices[k] < 0 ? Role.ITSELF : Role.ARGUMENTS.get(choices[k]);
                for (int arg : choices[k] < 0 ? node.args() : new int[] {node.args()[choices[k]]}) {
                    if (asymptotes[k] instanceof Wave) {
                        used.set(arg);
                    } else {
                        use(arg);
                    }
                }
            }
        }
    }

    /** Takes in a formula that is no part of a wave. */
    private void use(int k) {
        used.set(k);
        if (!asymptotes[k].isBounded()) {
            unbounded = true;
        } else if (asymptotes[k] instanceof Wave wave) {
            periods.addAll(wave.periods());
        }
    }
}
