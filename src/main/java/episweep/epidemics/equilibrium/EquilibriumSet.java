package episweep.epidemics.equilibrium;

import episweep.epidemics.dynamics.ModelAtPoint;
import episweep.epidemics.dynamics.VectorField;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The endemic equilibria that the searches at one point have found so far, each once and with its stability. */
final class EquilibriumSet {
    /** A compartment below this share of the population is measured by Newton's method as if it had that size. */
    private static final double SMALL = 1e-9;

    /** The rates at an equilibrium are below this share of their terms, which leaves room for a double root. */
    private static final double BALANCED = 1e-6;

    /** A state within this share of the population from an equilibrium is creeping towards it, as at a threshold. */
    private static final double BESIDE = 1e-3;

    /** How much faster than any rate of the model a sliding state is taken to return to its surface. */
    private static final double SLIDING_GAIN = 1e8;

    /** From this many conserved totals, as one for each age, it pays to take them out before seeking eigenvalues. */
    private static final int MANY_TOTALS = 4;

    /** An equilibrium, with the Jacobian of the motion around it if it slides on a switching surface. */
    @SuppressWarnings("ArrayRecordComponent") // Equilibria are compared by their states.
    private record Found(Equilibrium equilibrium, double @Nullable [] slidingJacobian) {}

    final ModelAtPoint point;

    /** The size of the population. */
    final double scale;

    private final Spectrum spectrum;
    private final List<Found> found = new ArrayList<>(2);

    EquilibriumSet(ModelAtPoint point, Spectrum spectrum, double scale) {
        this.point = point;
        this.spectrum = spectrum;
        this.scale = scale > 0 ? scale : 1;
    }

    int size() {
        return found.size();
    }

    Equilibrium get(int index) {
        return found.get(index).equilibrium;
    }

    /** The equations on the face where these infected are present. */
    EquilibriumSystem system(BitSet present) {
        return EquilibriumSystem.endemic(point, present, SMALL * scale);
    }

    /** The same for a relaxation, whose steps a compartment that fills from 0 must not hold back. */
    EquilibriumSystem coarseSystem(BitSet present, double[] start) {
        return EquilibriumSystem.endemic(point, present, BESIDE * scale).keepingTotalsOf(start.clone());
    }

    /** Adds the equilibrium that Newton's method reaches from a guess, if any. False if it did not converge. */
    boolean solveFrom(EquilibriumSystem system, double[] guess) {
        boolean converged =
                point.newton.solve(system, guess, EquilibriumSystem.SEARCH) && isBalanced(point, system, guess);
        if (converged) {
            add(guess);
        }
        return converged;
    }

    /** Far out, Newton's steps can be small though the rates are not, because the weights hide the small compartments. */
    static boolean isBalanced(VectorField field, EquilibriumSystem system, double[] position) {
        return field.imbalance(position, system.unknowns(), BALANCED) <= BALANCED;
    }

    /** Adds a zero of the rates, unless it is known, has no infection or has negative susceptibles. */
    void add(double[] state) {
        dropRounding(state);
        if (isNew(state)) {
            addExact(state);
        }
    }

    /** Adds an equilibrium that is known to be new and free of rounding in its empty compartments. */
    void addExact(double[] state) {
        found.add(new Found(new Equilibrium(state, leadingRoot(state, point.evaluateJacobian(state))), null));
    }

    /** Adds a zero of the rates on some switching surfaces, if the shares of their two sides are between 0 and 1. */
    void addSliding(VectorField sliding, double[] position) {
        double[] state = Arrays.copyOf(position, point.size);
        boolean between =
                IntStream.range(point.size, sliding.size).allMatch(k -> position[k] > SMALL && position[k] < 1 - SMALL);
        Arrays.setAll(state, i -> Math.abs(state[i]) < ModelAtPoint.NEGLIGIBLE * scale ? 0 : state[i]);
        if (between && isNew(state)) {
            sliding.linearize(position);
            double[] jacobian = thinLayerJacobian(sliding);
            Spectrum.Root root = leadingRoot(state, jacobian);
            boolean repelled = root.growth() > Math.sqrt(SLIDING_GAIN) * sliding.fastestRate(point.structure.live);
            found.add(new Found(new Equilibrium(state, repelled ? Spectrum.Root.INFINITE : root, true), jacobian));
        }
    }

    /**
     * The sum of sign det(−J) over the equilibria that nothing absent can invade; empty if one of them is degenerate. With
     * the disease-free equilibria it is 1 in a model whose solutions are bounded (Hofbauer, 1990).
     */
    OptionalInt indexSum() {
        int sum = 0;
        for (Found one : found) {
            OptionalInt index = one.equilibrium.isStable() ? OptionalInt.of(1) : index(one);
            if (index.isEmpty()) {
                return index;
            }
            sum += index.getAsInt();
        }
        return OptionalInt.of(sum);
    }

    /** Whether a state is so close to a stable equilibrium that it will end there. */
    boolean isCaptured(double[] state, double share) {
        for (Found one : found) {
            double[] rest = one.equilibrium.state();
            if (one.equilibrium.isStable()
                    && IntStream.of(point.structure.live)
                            .allMatch(i -> Math.abs(state[i] - rest[i]) <= share * Math.abs(rest[i]) + SMALL * scale)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a state is next to a known equilibrium, or has next to no infection. */
    boolean isBeside(double[] state) {
        return point.infection(state) < BESIDE * BESIDE * scale
                || found.stream()
                        .map(Found::equilibrium)
                        .anyMatch(known -> IntStream.of(point.structure.live)
                                .allMatch(i -> Math.abs(state[i] - known.value(i)) < BESIDE * scale));
    }

    /** The most infected first. */
    List<Equilibrium> sorted() {
        List<Equilibrium> all = new ArrayList<>(found.size());
        for (Found one : found) {
            all.add(one.equilibrium);
        }
        if (all.size() > 1) {
            all.sort(Comparator.comparingDouble(equilibrium -> -point.infection(equilibrium.state())));
        }
        return all;
    }

    private OptionalInt index(Found one) {
        double[] state = one.equilibrium.state();
        int[] live = point.structure.live;
        double[] jacobian = one.slidingJacobian == null ? point.evaluateJacobian(state) : one.slidingJacobian;
        IntPredicate isEmpty = i -> !point.signed[i] && state[i] < ModelAtPoint.NEGLIGIBLE * scale;
        int[] absent = IntStream.of(live)
                .filter(i -> state[i] == 0 && !point.signed[i])
                .toArray();
        if (IntStream.of(live)
                .anyMatch(i -> isEmpty.test(i)
                        && !point.epidemic.infected.get(i)
                        && IntStream.of(live)
                                .anyMatch(j -> !isEmpty.test(j)
                                        && Math.abs(jacobian[i * point.size + j])
                                                > SMALL * Math.abs(jacobian[i * point.size + i])))) {
            // A compartment is empty by a coincidence of its rates, and the equilibrium lies on no invariant face.
            return OptionalInt.empty();
        }
        Stability invasion = absent.length == 0
                ? Stability.STABLE
                : spectrum.leading(state, point.parameters, jacobian, absent, 0).stability();
        if (invasion == Stability.UNSTABLE) {
            return OptionalInt.of(0);
        }
        System.arraycopy(jacobian, 0, point.jacobian, 0, jacobian.length);
        point.copyEquations(live, live.length, point.totals, state, state, new double[live.length], point.lu.matrix());
        if (invasion == Stability.MARGINAL
                || one.equilibrium.stability() == Stability.MARGINAL
                || !point.lu.factor(live.length)) {
            return OptionalInt.empty();
        }
        return OptionalInt.of(point.lu.determinantSign() * ((live.length - point.totals.size()) % 2 == 0 ? 1 : -1));
    }

    private boolean isNew(double[] state) {
        return point.infection(state) > 0
                && Arrays.stream(point.implicitSusceptibles(state)).allMatch(left -> left > -SMALL * scale)
                && found.stream().noneMatch(known -> point.isSame(known.equilibrium.state(), state));
    }

    private Spectrum.Root leadingRoot(double[] state, double[] jacobian) {
        if (point.totals.size() >= MANY_TOTALS && point.dynamics.isOrdinary()) {
            return spectrum.leading(
                    state, point.parameters, point.withoutKeepers(jacobian), point.freeCompartments(), 0);
        }
        return spectrum.leading(state, point.parameters, jacobian, point.structure.live, point.totals.size());
    }

    /** Sets to exactly 0 the compartments that are lost in rounding and that nothing else fills. */
    private void dropRounding(double[] state) {
        double[] small = new double[state.length];
        double infection = point.infection(state);
        for (int i : point.structure.live) {
            double size = point.signed[i] ? Math.abs(state[i]) : state[i];
            if (size < ModelAtPoint.NEGLIGIBLE * (point.epidemic.infected.get(i) ? infection : point.scale(state))) {
                small[i] = point.signed[i] ? state[i] : Math.max(0, state[i]);
                state[i] = 0;
            }
        }
        for (boolean restored = true; restored; ) {
            restored = false;
            point.evaluateRates(state);
            for (int i : point.structure.live) {
                if (state[i] == 0 && small[i] != 0 && point.rates[i] != 0) {
                    state[i] = small[i];
                    restored = true;
                }
            }
        }
    }

    /** Each share θ is made a steep function of the distance from its surface, as if the switch were a thin layer. */
    private double[] thinLayerJacobian(VectorField sliding) {
        int n = point.size;
        int[] live = point.structure.live;
        double[] jacobian = new double[n * n];
        Arrays.setAll(jacobian, at -> sliding.jacobian[at / n * sliding.size + at % n]);
        for (int k = n; k < sliding.size; k++) {
            double push = 0;
            double slope = 0;
            for (int i : live) {
                push += Math.abs(sliding.jacobian[i * sliding.size + k]);
                slope += Math.abs(sliding.jacobian[k * sliding.size + i]);
            }
            double gain = SLIDING_GAIN * sliding.fastestRate(live) / (push * slope);
            for (int i : live) {
                for (int j : live) {
                    jacobian[i * n + j] +=
                            gain * sliding.jacobian[i * sliding.size + k] * sliding.jacobian[k * sliding.size + j];
                }
            }
        }
        return jacobian;
    }
}
