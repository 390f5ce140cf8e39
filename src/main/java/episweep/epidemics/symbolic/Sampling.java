package episweep.epidemics.symbolic;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.symbolic.Polytope.Face;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** Looks for a state in a region at which a function grows: near an equilibrium, far from it, and along the edges. */
final class Sampling {
    private static final int KINDS = 5;
    private static final double ROUNDING = 1e-11;

    private final Setting setting;
    private final List<Integer> live;
    private final double[] centre;
    private final List<Wall> walls = new ArrayList<>();
    private final Formulas rates;
    private final Formulas ownSlopes;

    /** The most that each compartment can hold, or far more than it does at the centre. */
    private final double[] reach;

    private final SplittableRandom random = new SplittableRandom(1);

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Wall(int[] members, double[] weights, boolean equal, double limit) {
        double sum(double[] state) {
            double sum = 0;
            for (int i : members) {
                sum += weights[i] * state[i];
            }
            return sum;
        }

        boolean admits(double[] state) {
            double excess = sum(state) - limit;
            return (equal ? Math.abs(excess) : excess) <= 1e-14 * Math.abs(limit);
        }
    }

    /** The partial derivative of a function of the state. */
    interface Gradient {
        double at(int compartment, double[] state);
    }

    Sampling(Setting setting, List<Integer> live, List<Face> faces, double[] centre) {
        this.setting = setting;
        this.live = live;
        this.centre = Arrays.stream(centre).map(x -> Double.isNaN(x) ? 0 : x).toArray();
        List<Expr> formulas = Epidemic.withoutDelays(setting.model.rates());
        rates = new Formulas(formulas, setting.state, setting.parameters);
        ownSlopes = new Formulas(
                Matrices.indices(centre.length).stream()
                        .map(i -> formulas.get(i).derivative(setting.state.get(i)))
                        .toList(),
                setting.state,
                setting.parameters);
        double scale = live.stream().mapToDouble(i -> Math.abs(centre[i])).sum();
        reach = new double[centre.length];
        Arrays.fill(reach, Double.POSITIVE_INFINITY);
        for (Face face : faces) {
            Wall wall = new Wall(
                    face.members().stream().mapToInt(Integer::intValue).toArray(),
                    face.weights().stream().mapToDouble(Ratio::toDouble).toArray(),
                    face.equal(),
                    face.limit().toDouble());
            walls.add(0, wall);
            for (int i : face.confines() ? wall.members : new int[0]) {
                reach[i] = Math.min(reach[i], wall.limit / wall.weights[i]);
            }
        }
        Arrays.setAll(reach, i -> Double.isFinite(reach[i]) ? reach[i] : 1e3 * (scale > 0 ? scale : 1));
    }

    /**
     * Whether a function fell somewhere and rose nowhere, among the states that pass a test. After the drawn points, a
     * fifth as many climb from the worst.
     */
    boolean decreases(int points, Gradient gradient, Predicate<double[]> relevant) {
        double[] worst = centre;
        double highest = Double.NEGATIVE_INFINITY;
        int accepted = 0;
        boolean fell = false;
        for (int k = 0; k < points + points / 5; k++) {
            Budget.check();
            Optional<double[]> state = (k < points ? draw(i -> true) : confine(near(worst))).filter(relevant);
            if (state.isPresent()) {
                double growth = growth(gradient, state.get());
                if (!(growth <= ROUNDING)) {
                    return false;
                }
                accepted++;
                fell |= growth < -1e-6;
                worst = growth > highest ? state.get() : worst;
                highest = Math.max(highest, growth);
            }
        }
        return fell && accepted >= points / 20;
    }

    /** A state of the region in which these compartments are positive and the others empty, unless the draw misses. */
    Optional<double[]> draw(IntPredicate filled) {
        int kind = random.nextInt(KINDS);
        double[] state = kind == 0 || kind == 4 ? near(centre) : centre.clone();
        double share = random.nextDouble();
        for (int i : live) {
            if (!filled.test(i)) {
                state[i] = 0;
            } else if (kind == 1 || (kind == 2 && random.nextDouble() < share)) {
                state[i] = reach[i] * StrictMath.pow(10, -8 * random.nextDouble() * random.nextDouble());
            } else if (kind == 3) {
                state[i] = reach[i] * share * (1 - random.nextDouble());
            } else if (state[i] <= 0) {
                state[i] = reach[i] * StrictMath.pow(10, -8 * random.nextDouble());
            }
        }
        return confine(state);
    }

    /** In a large model most must stay put, or their fall would hide the rise of a few. */
    private double[] near(double[] origin) {
        double radius = StrictMath.pow(10, 0.5 - 3 * random.nextDouble());
        double[] state = origin.clone();
        int first = random.nextInt(live.size());
        int style = random.nextInt(3);
        int moved = style == 0 ? live.size() : 1 + random.nextInt(4);
        for (int k = 0; k < moved; k++) {
            int i = live.get(style == 1 ? random.nextInt(live.size()) : (first + k) % live.size());
            state[i] *= StrictMath.exp(radius * random.nextDouble(-1, 1));
        }
        return state;
    }

    /** Scales what breaks a bound back onto it. */
    private Optional<double[]> confine(double[] state) {
        for (int round = 0; round < 50; round++) {
            Optional<Wall> broken =
                    walls.stream().filter(wall -> !wall.admits(state)).findFirst();
            if (broken.isEmpty()) {
                return Optional.of(state);
            }
            double factor = broken.get().limit / broken.get().sum(state);
            if (!(factor > 0 && Double.isFinite(factor))) {
                break;
            }
            for (int i : broken.get().members) {
                state[i] *= factor;
            }
        }
        return Optional.empty();
    }

    /** The function's rate of change, beside the size of the flows that make it up. */
    private double growth(Gradient gradient, double[] state) {
        double[] change = rates.evaluate(0, state, setting.start.parameters());
        double[] turnover = ownSlopes.evaluate(0, state, setting.start.parameters());
        double sum = 0;
        double magnitude = 0;
        for (int i : live) {
            double slope = gradient.at(i, state);
            if (slope != 0) {
                sum += slope * change[i];
                magnitude += Math.abs(slope) * (Math.abs(change[i]) + Math.abs(turnover[i] * state[i]));
            }
        }
        return magnitude == 0 ? 0 : sum / magnitude;
    }
}
