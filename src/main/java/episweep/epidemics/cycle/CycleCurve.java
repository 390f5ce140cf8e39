package episweep.epidemics.cycle;

import episweep.numerics.continuation.Continuation;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.ImplicitCurve;
import episweep.numerics.continuation.Subrange;
import episweep.numerics.continuation.TestValue;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.Newton;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cycles along a line, as zeros of the shooting equations. A free cycle starts at a peak of its infection. */
final class CycleCurve extends ImplicitCurve {
    /** A branch whose {@link Shot#opening} shrinks below this is about to end on an equilibrium, or on a shorter cycle. */
    private static final double CLOSED = 0.01;

    /** Under forcing the opening is read at any phase, where it may be far smaller than at a peak. */
    private static final double CLOSED_IF_FORCED = 0.002;

    /** Beyond this multiplier no run comes near the cycle, and single shooting needs ever shorter steps. */
    private static final double MOST_UNSTABLE = 1e4;

    /** The same for a cycle of several waves, whose steps get short far sooner. */
    private static final double MOST_UNSTABLE_OF_SEVERAL = 30;

    /** A heading this small, over a step of the next length, means that the parameter has stopped changing. */
    private static final double STALLED = 1e-6;

    private static final double LONG_STEP = 0.03;

    /** If the period then has less than this part in the tangent, the branch ends because its infection vanishes. */
    private static final double STEADY_PERIOD = 0.01;

    /** With the first part of the tangent in the period and the second in the parameter, a cycle nears a homoclinic orbit. */
    private static final double LENGTHENING = 0.4;

    private static final double NEARLY_STALLED = 2e-5;

    /** The step of the difference quotient by the parameter, in weights. It gives only the tangent and a Newton step. */
    private static final double DIFFERENCE = 1e-5;

    /** That step is shortened if it moves the end of the run by more than this, as it does near a saddle. */
    private static final double LARGEST_CHANGE = 2e-4;

    /** The longest step: in weights, as a share of the opening, and as a share of the range. */
    private static final double LONGEST = 0.4;

    private static final double SHARE_OF_OPENING = 0.3;
    private static final double SHARE_OF_RANGE = 0.06;

    /** The errors of a point, with variational equations and with differences. A multiplier's is a hundred times that. */
    private static final double NOISE = 1e-9;

    private static final double NOISE_OF_DIFFERENCES = 1e-7;

    /** A branch that takes more linearizations than this is given up. An ordinary one takes a few hundred. */
    private static final int MOST_SHOTS = 6000;

    private static final int MOST_STEPS = 600;
    private static final double STRAIGHTNESS = 0.2;

    /** What a change of sign means. */
    enum Crossing {
        MINUS_ONE,
        PLUS_ONE,
        PAIR
    }

    /** A test function, with all else that is known of the cycle. */
    record Reading(Crossing crossing, double value, double doubt, Multipliers multipliers, double opening)
            implements TestValue {}

    final OrbitCoordinates coordinates;

    /** Under forcing, how many of its periods the cycle takes; else 0. */
    final int multiple;

    private final CycleLine line;
    private final Subrange<CycleLine.Kind> part;
    private final double noise;
    private final double mostUnstable;
    private @Nullable Shot latest;
    private int shots;

    private CycleCurve(
            CycleLine line, Subrange<CycleLine.Kind> part, OrbitCoordinates coordinates, Orbit orbit, boolean doubled) {
        super(
                IntStream.concat(Arrays.stream(coordinates.unknowns), IntStream.of(coordinates.parameter))
                        .toArray(),
                new Newton(coordinates.parameter + 1));
        this.line = line;
        this.part = part;
        this.coordinates = coordinates;
        multiple = orbit.flow().isForced()
                ? (int) Math.round(orbit.period() / orbit.flow().forcing())
                : 0;
        mostUnstable = doubled || multiple > 1 ? MOST_UNSTABLE_OF_SEVERAL : MOST_UNSTABLE;
        noise = orbit.flow().equations().isSmooth && orbit.flow().equations().delayed.length == 0
                ? NOISE
                : NOISE_OF_DIFFERENCES;
    }

    /** The curve of the cycles that have an orbit's strains and, under forcing, its period. */
    static CycleCurve near(Orbit orbit, CycleLine line, Subrange<CycleLine.Kind> part, boolean doubled) {
        return new CycleCurve(line, part, new OrbitCoordinates(orbit.flow(), orbit.state()), orbit, doubled);
    }

    static Reading reading(CurvePoint point) {
        return (Reading) point.tests().get(0);
    }

    Continuation continuation() {
        return new Continuation(this, part.low(), part.high(), STRAIGHTNESS, MOST_STEPS);
    }

    Orbit orbit(CurvePoint point) {
        Flow flow = line.flow(point.parameter(), part.kind()).orElseThrow();
        double[] position = point.position();
        return new Orbit(
                flow,
                coordinates.state(position),
                period(flow, position),
                reading(point).multipliers.largest());
    }

    /** Lets the curve be asked for points again, after it has been followed. */
    void renewBudget() {
        shots = 0;
    }

    boolean isClosing(CurvePoint point) {
        return multiple % 2 == 0 && reading(point).opening < (multiple == 0 ? CLOSED : CLOSED_IF_FORCED);
    }

    /** Whether the period grows while the parameter has all but stopped. That is then about its heading away from its limit. */
    boolean isHomoclinic(CurvePoint point) {
        return point.speed(coordinates.period) > LENGTHENING && Math.abs(point.heading()) < NEARLY_STALLED;
    }

    boolean isFarFromStable(CurvePoint point) {
        return reading(point).multipliers.largest() > mostUnstable;
    }

    @Override
    public double inexactness() {
        return noise;
    }

    @Override
    protected void weigh(double[] position, double[] weights) {
        coordinates.weigh(position, weights);
        weights[parameter] = line.weight(position[parameter]);
    }

    @Override
    protected boolean linearize(double[] position, double[] residual, double[] jacobian, boolean withParameter) {
        double value = position[parameter];
        int n = unknowns.length;
        Shot shot = ++shots > MOST_SHOTS ? null : shot(position, value);
        latest = shot;
        if (shot == null || !shot.linearize(residual, jacobian, n)) {
            return false;
        } else if (!withParameter) {
            return true;
        }
        // Towards the middle, since the model may end where the range does.
        double step = Math.copySign(DIFFERENCE * line.weight(value), (part.low() + part.high()) / 2 - value);
        double[] far = residuals(position, value + 2 * step);
        double[] weights = new double[position.length];
        weigh(position, weights);
        double change = IntStream.range(0, coordinates.members.length)
                .mapToDouble(r -> Math.abs(far[r] - residual[r]) / weights[unknowns[r]])
                .max()
                .orElseThrow();
        double shortened = change > LARGEST_CHANGE ? step * LARGEST_CHANGE / change : step;
        double[] second = change > LARGEST_CHANGE ? residuals(position, value + 2 * shortened) : far;
        double[] first = residuals(position, value + shortened);
        for (int r = 0; r < n - 1; r++) {
            jacobian[r * n + n - 1] = (4 * first[r] - second[r] - 3 * residual[r]) / (2 * shortened);
        }
        return true;
    }

    /** NaN if the run fails. */
    private double[] residuals(double[] position, double value) {
        double[] residuals = new double[unknowns.length];
        Shot shot = shot(position, value);
        if (shot == null || !shot.writeResiduals(residuals)) {
            Arrays.fill(residuals, Double.NaN);
        }
        return residuals;
    }

    /** They are read off the last linearization, which the corrector has just made here. */
    @Override
    protected @Nullable List<TestValue> tests(double[] position) {
        Shot shot = Objects.requireNonNull(latest);
        Multipliers multipliers = Multipliers.of(shot.returnMap(), shot.state.length, coordinates.members);
        double opening = shot.opening();

        double doubt = 100 * noise;
        return Double.isNaN(multipliers.largest())
                ? null
                : List.of(
                        new Reading(Crossing.MINUS_ONE, multipliers.characteristic(-1), doubt, multipliers, opening),
                        new Reading(Crossing.PLUS_ONE, multipliers.characteristic(1), doubt, multipliers, opening),
                        new Reading(Crossing.PAIR, multipliers.pairExcess(), doubt, multipliers, opening));
    }

    /** No step may pass through a cycle without an opening, beyond which the branch would retrace itself. */
    @Override
    protected double longestStep(CurvePoint point) {
        double range = line.axis.isLog()
                ? point.parameter() * StrictMath.log(line.axis.highest() / line.axis.lowest())
                : line.span(point.parameter());
        double length = Math.min(LONGEST, SHARE_OF_RANGE * range / Math.abs(point.tangent()[parameter]));
        return multiple % 2 == 0 ? Math.min(length, SHARE_OF_OPENING * reading(point).opening) : length;
    }

    @Override
    protected boolean endsAt(CurvePoint before, CurvePoint point, double length) {
        boolean stalled =
                Math.abs(before.heading()) < STALLED && Math.abs(point.heading()) < STALLED && length > LONG_STEP;
        return (stalled && Math.abs(point.speed(coordinates.period)) < STEADY_PERIOD)
                || isHomoclinic(point)
                || (isClosing(point) && reading(point).opening < reading(before).opening)
                || isFarFromStable(point);
    }

    /** A guess whose period is not finite, or whose population is nowhere near the model's, is not worth a run. */
    private @Nullable Shot shot(double[] position, double value) {
        double[] state = coordinates.state(position);
        return line.flow(value, part.kind())
                .filter(flow -> Double.isFinite(period(flow, position) + Vectors.norm(state, coordinates.members)))
                .map(flow -> new Shot(flow, coordinates, state, period(flow, position), Shot.AT_PEAK))
                .orElse(null);
    }

    private double period(Flow flow, double[] position) {
        return flow.isForced() ? multiple * flow.forcing() : StrictMath.exp(position[coordinates.period]);
    }
}
