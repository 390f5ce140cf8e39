package episweep.epidemics.longrun;

import episweep.epidemics.longrun.late.LateModel;
import episweep.epidemics.longrun.late.NoInfection;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Lazy;
import episweep.numerics.integrate.Integrator;
import episweep.numerics.integrate.Problem;
import episweep.numerics.integrate.Solution;
import episweep.numerics.integrate.Start;
import episweep.numerics.integrate.solver.Integrators;
import episweep.numerics.linear.Eigenvalues;
import episweep.numerics.linear.Vectors;
import episweep.numerics.roots.Newton;
import episweep.numerics.roots.NonlinearSystem;
import episweep.numerics.shooting.TimeWindow;
import episweep.numerics.shooting.VariationalEquations;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the periodic state that the uninfected come to, as a fixed point of the map over one period. Newton's method
 * steps across any family of such states, so a closed population keeps its totals. Threads may share it.
 */
final class DiseaseFreeOrbit {
    /** A multiplier this close to 1 belongs to something conserved. A lifespan is still well apart at a period of a day. */
    private static final double NEUTRAL = 1e-6;

    /** After a step this small, in weights, what remains is far smaller still. */
    private static final double CONVERGED = 1e-6;

    private static final int MOST_ITERATIONS = 16;

    /** Nonlinear rates are first followed for this many periods, and for the next number if that leads to no stable state. */
    private static final int[] PERIODS_TO_RELAX = {16, 512};

    /** A compartment below this share of the population is measured as if it had that size. A variation starts as large. */
    private static final double SMALL = 1e-3;

    /** As a share of the population. What is smaller in the end is the error of an empty compartment. */
    private static final double ABSOLUTE_TOLERANCE = 1e-12;

    /** The late model while nobody is infected. */
    final Problem problem;

    /** Whether the uninfected feel the forcing. If not, their periodic state is an equilibrium. */
    final boolean isForced;

    private final int size;
    private final BitSet pulsed = new BitSet();
    private final boolean hasAffinePulses;
    private final Lazy<Integrator> variational;

    DiseaseFreeOrbit(LateModel model, long points) {
        problem = NoInfection.of(model.problem(), model.epidemic());
        size = model.epidemic().size;
        Set<Expr> changing = new HashSet<>(Set.of(Expr.TIME));
        problem.events().forEach(event -> changing.addAll(event.targets()));
        isForced = NoInfection.setsCompartments(problem)
                || !Expr.containing(problem.rates(), changing::contains).isEmpty();
        for (Problem.Event event : problem.events()) {
            for (int k = 0; k < event.targets().size(); k++) {
                Expr target = event.targets().get(k);
                Expr.postOrder(List.of(event.values().get(k))).stream()
                        .filter(read ->
                                !read.equals(target) && problem.symbols().contains(read))
                        .forEach(read -> pulsed.set(problem.symbols().indexOf(read)));
            }
        }
        hasAffinePulses = problem.events().stream()
                .flatMap(event -> event.values().stream())
                .flatMap(value -> problem.symbols().stream().map(value::derivative))
                .noneMatch(slope -> slope.contains(problem.symbols()::contains));
        variational =
                new Lazy<>(() -> Integrators.of(TimeWindow.underWay(VariationalEquations.addedTo(problem)), points));
    }

    /** Moves each point's state to its periodic one, or gives it a fault. */
    void settle(List<PeriodicPoint> points) {
        points.forEach(point -> point.uninfected.or(pulsed));
        List<Shot> open = points.stream().map(Shot::new).toList();
        for (int periods : PERIODS_TO_RELAX) {
            relax(open.stream().filter(shot -> !shot.isAffine()).toList(), periods);
            solve(open);
            open = open.stream()
                    .filter(shot -> !shot.accept() && !shot.isAffine())
                    .toList();
        }
    }

    private void relax(List<Shot> shots, int periods) {
        List<Start> starts = shots.stream()
                .map(shot -> new Start(shot.parameters(periods), shot.point.state))
                .toList();
        Iterator<Solution> runs = variational.get().solve(starts).iterator();
        for (Shot shot : shots) {
            Solution run = runs.next();
            shot.point.state = run.failure().isEmpty() ? Arrays.copyOf(run.state(), size) : shot.point.state;
            shot.position = shot.point.state.clone();
        }
    }

    private void solve(List<Shot> shots) {
        Newton newton = new Newton(size);
        List<Shot> open = shots;
        for (int iteration = 0; iteration < MOST_ITERATIONS && !open.isEmpty(); iteration++) {
            Iterator<Solution> runs = variational
                    .get()
                    .solve(open.stream().flatMap(Shot::starts).toList())
                    .iterator();
            for (Shot shot : open) {
                shot.read(runs);
                shot.step = newton.iterateAcrossFamily(shot, shot.position, NEUTRAL);
            }
            open = open.stream().filter(shot -> shot.step > CONVERGED).toList();
        }
    }

    /** One point's equations, which are linearised by the runs that were made from its position. */
    private final class Shot implements NonlinearSystem {
        final PeriodicPoint point;
        final int[] unknowns;
        final double scale;
        final double[] image;
        final double[] monodromy;
        double[] position;
        double step;
        boolean failed;

        Shot(PeriodicPoint point) {
            this.point = point;
            unknowns = Vectors.indices(point.uninfected);
            scale = point.scale();
            position = point.state.clone();
            image = new double[unknowns.length];
            monodromy = new double[unknowns.length * unknowns.length];
        }

        /** Whether the map over a period is affine, so that Newton's method needs no good start. */
        boolean isAffine() {
            return point.affine && hasAffinePulses;
        }

        double[] parameters(int periods) {
            return point.parameters(ABSOLUTE_TOLERANCE * scale, periods);
        }

        Stream<Start> starts() {
            double[] parameters = parameters(1);
            return Arrays.stream(unknowns).mapToObj(j -> {
                double[] start = new double[2 * size];
                for (int i = 0; i < size; i++) {
                    position[i] = problem.variables().get(i).signed() ? position[i] : Math.max(0, position[i]);
                    start[i] = position[i];
                }
                start[size + j] = SMALL * scale;
                return new Start(parameters, start);
            });
        }

        void read(Iterator<Solution> runs) {
            int n = unknowns.length;
            failed = false;
            for (int j = 0; j < n; j++) {
                Solution run = runs.next();
                failed |= run.failure().isPresent();
                for (int i = 0; i < n; i++) {
                    image[i] = run.state()[unknowns[i]];
                    monodromy[i * n + j] = run.state()[size + unknowns[i]] / (SMALL * scale);
                }
            }
            if (point.homogeneous && isRay()) {
                normalise();
            }
        }

        /** Whether the map is of degree one, pulses and all, as Euler's identity shows. */
        private boolean isRay() {
            int n = unknowns.length;
            return IntStream.range(0, n).allMatch(i -> {
                double along = IntStream.range(0, n)
                        .mapToDouble(j -> monodromy[i * n + j] * position[unknowns[j]])
                        .sum();
                return Math.abs(along - image[i]) <= NEUTRAL * scale;
            });
        }

        /** Scales the image back to the first total, so that a population may grow or shrink without end. */
        private void normalise() {
            int n = unknowns.length;
            double total = Arrays.stream(image).sum();
            point.populationGrowth = StrictMath.log(total / Vectors.norm(position, unknowns));
            for (int j = 0; j < n; j++) {
                double gain = 0;
                for (int i = 0; i < n; i++) {
                    gain += monodromy[i * n + j];
                }
                for (int i = 0; i < n; i++) {
                    monodromy[i * n + j] = (monodromy[i * n + j] - image[i] * gain / total) * scale / total;
                }
            }
            Arrays.setAll(image, i -> image[i] * scale / total);
        }

        /** Hands the position to the point if it is a fixed point that attracts. */
        boolean accept() {
            int n = unknowns.length;
            Eigenvalues multipliers = new Eigenvalues(n);
            boolean found = step <= CONVERGED
                    && multipliers.compute(monodromy, n, IntStream.range(0, n).toArray())
                    && multipliers.spectralRadius() < 1 + NEUTRAL;
            for (int k = 0; k < n; k++) {
                int i = unknowns[k];
                found &= Math.abs(image[k] - position[i]) <= 10 * CONVERGED * (Math.abs(position[i]) + SMALL * scale);
                position[i] = Math.abs(position[i]) < 10 * ABSOLUTE_TOLERANCE * scale ? 0 : position[i];
            }
            point.state = found ? position : point.state;
            point.fault =
                    found ? "" : "without infection the population does not settle into the period of the forcing";
            return found;
        }

        @Override
        public int[] unknowns() {
            return unknowns;
        }

        @Override
        public void weigh(double[] at, double[] weights) {
            Arrays.setAll(weights, i -> Math.abs(at[i]) + SMALL * scale);
        }

        @Override
        public boolean linearize(double[] at, double[] residual, double[] jacobian) {
            int n = unknowns.length;
            System.arraycopy(monodromy, 0, jacobian, 0, n * n);
            for (int k = 0; k < n; k++) {
                residual[k] = image[k] - at[unknowns[k]];
                jacobian[k * n + k] -= 1;
            }
            return !failed;
        }
    }
}
