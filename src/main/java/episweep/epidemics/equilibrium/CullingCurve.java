package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.FlowStructure;
import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.Strain;
import episweep.numerics.continuation.Continuation;
import episweep.numerics.continuation.CurvePoint;
import episweep.numerics.continuation.CurveTrace;
import episweep.numerics.continuation.ImplicitCurve;
import episweep.numerics.continuation.TestValue;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equilibrium equations with one more unknown: a rate ν at which a strain's newly infected are culled and returned
 * to the susceptibles, or recruited from them if it is negative. Culling them for good could kill a population at a
 * prevalence below that of its equilibrium.
 *
 * <p>Any amount of infection is at rest for some ν, so the solutions form a curve. It leaves a state without the strain
 * at the strain's rate of invasion, ends where the susceptibles run out, and crosses ν = 0 at the model's equilibria.
 */
final class CullingCurve extends ImplicitCurve {
    /** Where the curve starts, as a share of the population: below the smallest equilibrium of an R0 of 1 + 1e-12. */
    private static final double TRACE = 1e-24;

    /** A compartment below this share of the population is measured as if it had that size. */
    private static final double SMALL = 1e-9;

    /** An infection above this share of the population is no trace any more. */
    private static final double ESTABLISHED = 1e-6;

    /** An infection this many times the population has no bound. */
    private static final double UNBOUNDED = 1e9;

    /** The susceptibles are used up when this share of them is left. */
    private static final double EXHAUSTED = 1e-4;

    /** A compartment that is this far below zero, in weights, has left the states of the model. */
    private static final double OUTSIDE = 1e-3;

    /** An equilibrium is negative by more than rounding if a compartment is this far below zero, in weights. */
    private static final double NEGATIVE = 1e-7;

    private static final double STRAIGHTNESS = 0.5;
    private static final int MOST_STEPS = 300;

    /** How the curve ended. */
    enum End {
        COMPLETE,
        LOST,
        /** It ran along ν = 0, so the equilibria are not isolated. */
        FLAT,
        UNBOUNDED
    }

    private record CullingRate(double value, double doubt) implements TestValue {}

    private final ModelAtPoint point;
    private final Strain strain;
    private final int[] members;
    private final int[] entries;
    private final double scale;

    /** How readily each compartment is infected, beside the most readily. */
    private final double[] exposure;

    /** A hundredth of the largest that each compartment has been, so that it may then empty in a few steps. */
    private final double[] floors;

    private final double[] mostSusceptible;

    /** The derivative of each rate by ν. */
    private final double[] culled;

    /** The rate at which the newly infected move on, which ν falls to minus when infection stops. */
    private double turnover = 1;

    private End end = End.COMPLETE;
    private @Nullable CurveTrace trace;

    /** Prepares a curve on which only the {@code present} infected may be non-empty. */
    CullingCurve(ModelAtPoint point, Strain strain, BitSet present, double scale) {
        super(
                IntStream.concat(point.face(present).stream(), IntStream.of(point.size))
                        .toArray(),
                point.newton);
        this.point = point;
        this.strain = strain;
        this.scale = scale;
        members = Vectors.indices(strain.members());
        BitSet cullable = (BitSet) strain.entries().clone();
        point.totals.forEach(total -> cullable.clear(total.keeper()));
        entries = Vectors.indices(cullable);
        floors = new double[point.size];
        Arrays.fill(floors, SMALL * scale);
        mostSusceptible = new double[point.size];
        culled = new double[point.size];
        exposure = new double[point.size];
        for (FlowStructure.Active term : point.structure.infections) {
            if (term.term().origin() >= 0 && strain.members().get(term.row())) {
                exposure[term.term().origin()] += Math.abs(point.coefficients[term.index()]);
            }
        }
        double most = Arrays.stream(exposure).max().orElse(0);
        Arrays.setAll(exposure, i -> most > 0 ? Math.max(exposure[i] / most, ModelAtPoint.NEGLIGIBLE) : 1);
    }

    /** Follows the curve from a state that is at rest without the strain. */
    End follow(double[] resident) {
        Optional<Invasion> invasion = Invasion.of(point, strain, resident);
        if (invasion.isEmpty()) {
            return End.LOST;
        }
        double[] guess = Arrays.copyOf(resident, parameter + 1);
        int held = invasion.get().seed(guess, TRACE * scale);
        guess[parameter] = invasion.get().cullingRate();
        turnover = turnover(resident, guess);
        remember(guess);
        CurvePoint first = correct(guess, held, 1);
        if (first == null) {
            return End.LOST;
        } else if (Arrays.stream(point.infected).anyMatch(i -> first.coordinate(i) < -ESTABLISHED * TRACE * scale)) {
            // The strain fills another that outgrows it here, and is met again when it invades that one.
            return End.COMPLETE;
        }
        trace = new Continuation(this, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, STRAIGHTNESS, MOST_STEPS)
                .from(first);
        return trace.end() == CurveTrace.End.LOST ? End.LOST : end;
    }

    /** The non-negative equilibria that the curve met. */
    List<double[]> equilibria() {
        List<double[]> states = new ArrayList<>();
        for (CurveTrace.Event event : trace == null ? List.<CurveTrace.Event>of() : trace.events()) {
            if (event instanceof CurveTrace.SignChange zero && !isNegative(zero.point(), NEGATIVE)) {
                states.add(Arrays.copyOf(zero.point().position(), parameter));
            }
        }
        return states;
    }

    /**
     * How close the curve comes to ν = 0 where it turns back without crossing; infinite if it never does. A pair of
     * equilibria is born where that gap closes, so it shows the way to a branch that no search has met.
     */
    double nearMiss() {
        List<CurvePoint> points = trace == null ? List.of() : trace.points();
        double least = Double.POSITIVE_INFINITY;
        for (int k = 1; k < points.size(); k++) {
            CurvePoint before = points.get(k - 1);
            double turn = Math.abs(before.heading() - points.get(k).heading());
            if (turn > SMALL
                    && before.heading() > 0 != points.get(k).heading() > 0
                    && before.heading() * before.parameter() < 0) {
                double gap = -Math.signum(before.heading())
                        * crossing(before, points.get(k), CurvePoint::heading)
                                .point()
                                .parameter();
                least = gap > noise() ? Math.min(least, gap) : least;
            }
        }
        return least;
    }

    /** The slopes at both ends show whether ν can cross 0 more than once, which saves a point in between. */
    @Override
    public boolean isResolved(CurvePoint a, CurvePoint b) {
        double from = a.parameter();
        double to = b.parameter();
        double first = tangentRise(a, b, a);
        double last = tangentRise(a, b, b);
        double rise = to - from;
        // A cubic is monotone if neither end's slope is over three times the chord's (Fritsch and Carlson, 1980).
        boolean monotone = first / rise >= 0 && first / rise <= 3 && last / rise >= 0 && last / rise <= 3;
        boolean clear = from > 0 == to > 0 && from + first > 0 == from > 0 && to - last > 0 == to > 0;
        return monotone || clear || isFlat(a, b) || Math.abs(rise) + Math.abs(first) + Math.abs(last) <= noise();
    }

    @Override
    protected void weigh(double[] position, double[] weights) {
        double infection = Vectors.norm(position, members);
        for (int k = 0; k < unknowns.length - 1; k++) {
            int i = unknowns[k];
            double floor =
                    strain.members().get(i) ? 0.01 * infection : Math.min(floors[i], 0.01 * infection + SMALL * scale);
            weights[i] = Math.abs(position[i]) + floor;
        }
        for (int entry : entries) {
            // The shares of several homes matter, however little they hold together.
            int[] homes = point.epidemic.nearestHomes[entry];
            for (int k = 0; homes.length > 1 && k < homes.length; k++) {
                double floor = 0.01 * Math.abs(susceptible(entry, position)) + OUTSIDE * SMALL * scale;
                weights[homes[k]] = Math.min(weights[homes[k]], Math.abs(position[homes[k]]) + floor);
            }
        }
        weights[parameter] = Math.abs(position[parameter]) + 0.3 * turnover;
    }

    @Override
    protected boolean linearize(double[] position, double[] residual, double[] jacobian, boolean withParameter) {
        int count = unknowns.length - 1;
        point.linearize(position);
        cull(position);
        point.copyEquations(unknowns, count, point.totals, position, point.initial, residual, jacobian);
        point.totals.forEach(total -> culled[total.keeper()] = 0);
        for (int r = 0; r < count; r++) {
            jacobian[r * unknowns.length + count] = culled[unknowns[r]];
        }
        return true;
    }

    @Override
    protected @Nullable List<TestValue> tests(double[] position) {
        double infection = Arrays.stream(members).mapToDouble(i -> position[i]).sum();
        return infection > 0 ? List.of(new CullingRate(position[parameter], noise())) : null;
    }

    /** Steps are long where nothing can happen, and never span an order of magnitude of infection where it can. */
    @Override
    protected double longestStep(CurvePoint from) {
        double share = Vectors.norm(from.position(), members) / scale;
        double growth = share < ModelAtPoint.NEGLIGIBLE ? 3000 : share < ESTABLISHED ? 30 : share < 10 ? 6 : 300;
        double length = Double.POSITIVE_INFINITY;
        for (int i : unknowns) {
            double allowed = i == parameter ? 0.35 : from.tangent()[i] > 0 ? growth : 0.6;
            length = Math.min(length, allowed / Math.abs(from.speed(i)));
        }
        return length;
    }

    @Override
    protected boolean endsAt(CurvePoint before, CurvePoint reached, double length) {
        double share = Vectors.norm(reached.position(), members) / scale;
        remember(reached.position());
        if (isFlat(before, reached) && share > ESTABLISHED) {
            end = End.FLAT;
        } else if (share > UNBOUNDED && reached.parameter() > 0) {
            end = End.UNBOUNDED;
        }
        return end != End.COMPLETE
                || share > UNBOUNDED
                || share < TRACE / 2
                || isNegative(reached, OUTSIDE)
                || (reached.parameter() < -noise() && isExhausted(reached.position()));
    }

    /** At a kink, as of min(I, capacity), ν can turn back without warning. So it is held only if little else moves. */
    @Override
    protected double preference(int coordinate) {
        return coordinate == parameter ? 0.01 : 1;
    }

    @Override
    protected boolean isSingularAtZero(int coordinate) {
        return strain.members().get(coordinate);
    }

    private double noise() {
        return ModelAtPoint.NEGLIGIBLE * turnover;
    }

    private boolean isFlat(CurvePoint a, CurvePoint b) {
        return Math.abs(a.parameter()) <= noise() && Math.abs(b.parameter()) <= noise();
    }

    private boolean isNegative(CurvePoint at, double tolerance) {
        return IntStream.of(unknowns)
                .anyMatch(i -> i != parameter && !point.signed[i] && at.coordinate(i) < -tolerance * at.weights()[i]);
    }

    private boolean isExhausted(double[] position) {
        return IntStream.of(entries)
                        .anyMatch(i -> mostSusceptible[i] > ESTABLISHED * scale
                                && susceptible(i, position) < EXHAUSTED * mostSusceptible[i])
                || Arrays.stream(point.implicitSusceptibles(position)).anyMatch(left -> left < -OUTSIDE * scale);
    }

    private void remember(double[] position) {
        for (int i = 0; i < parameter; i++) {
            floors[i] = Math.max(floors[i], 0.01 * Math.abs(position[i]));
        }
        for (int entry : entries) {
            mostSusceptible[entry] = Math.max(mostSusceptible[entry], susceptible(entry, position));
        }
    }

    /** Those who can be infected into a compartment, each class by its exposure. */
    private double susceptible(int entry, double[] position) {
        double sum = 0;
        for (int home : point.epidemic.nearestHomes[entry]) {
            sum += exposure[home] * position[home];
        }
        return sum;
    }

    private double turnover(double[] resident, double[] seeded) {
        int order = point.infected.length;
        double[] slopes = point.dynamics.generations.formulas.evaluate(0, resident, point.parameters);
        double leaving = 0;
        double amount = 0;
        for (int a = 0; a < order; a++) {
            if (strain.entries().get(point.infected[a])) {
                leaving += Math.abs(point.dynamics.generations.leavingRate(slopes, a)) * seeded[point.infected[a]];
                amount += seeded[point.infected[a]];
            }
        }
        return leaving > 0 ? leaving / amount : seeded[parameter] != 0 ? Math.abs(seeded[parameter]) : 1;
    }

    /** Adds the culling to the rates and the Jacobian. The culled go home in about the proportions that they came in. */
    private void cull(double[] position) {
        double rate = position[parameter];
        double[] jacobian = point.jacobian;
        int size = point.size;
        Arrays.fill(culled, 0);
        for (int i : entries) {
            culled[i] -= position[i];
            jacobian[i * size + i] -= rate;
            int[] homes = point.epidemic.nearestHomes[i];
            double sum = susceptible(i, position);
            for (int home : homes) {
                double share = sum == 0 ? 1.0 / homes.length : exposure[home] * position[home] / sum;
                culled[home] += share * position[i];
                jacobian[home * size + i] += rate * share;
                for (int k = 0; sum != 0 && homes.length > 1 && k < homes.length; k++) {
                    jacobian[home * size + homes[k]] +=
                            rate * position[i] * exposure[homes[k]] * ((homes[k] == home ? 1 : 0) - share) / sum;
                }
            }
        }
        for (int i = 0; i < size; i++) {
            point.rates[i] += rate * culled[i];
        }
    }
}
