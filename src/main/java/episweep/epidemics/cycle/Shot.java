package episweep.epidemics.cycle;

import episweep.numerics.integrate.Solution;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One run over the period of a would-be orbit, and with it the equations of single shooting: the run ends where it began.
 * A conserved total takes the place of its keeper's equation. Without forcing, a phase condition fixes the start.
 */
final class Shot {
    /** The step of a central difference, in units. Its error is about the square of this, plus the tolerance over it. */
    private static final double DIFFERENCE = 2e-5;

    /** Stands for the phase condition that the infection is at a peak. Any other level is one that it passes through. */
    static final double AT_PEAK = Double.POSITIVE_INFINITY;

    final Flow flow;
    final double[] state;
    final double period;

    private final OrbitCoordinates coordinates;
    private final double level;
    private final Solution run;

    /** The derivative of the end by the start, in the coordinates: {@code size} entries to a row. */
    private final double[] monodromy;

    private final int size;

    Shot(Flow flow, OrbitCoordinates coordinates, double[] state, double period, double level) {
        this.flow = flow;
        this.coordinates = coordinates;
        this.state = state;
        this.period = period;
        this.level = level;
        size = state.length;
        monodromy = new double[size * size];
        run = flow.run(flow.equations().plain.get(), state, period);
    }

    /** How far the state halfway round is from the start. It vanishes where a cycle is born, at a Hopf point or a doubling. */
    double opening() {
        return coordinates.distance(state, run.samples().get(0).state());
    }

    /** Whether the events leave each parameter as they found it. */
    boolean restoresParameters() {
        double[] after = flow.after(run.last()).parameters();
        return IntStream.range(0, after.length - 1)
                .allMatch(k -> !(Math.abs(after[k] - flow.parameters()[k]) > DIFFERENCE * Math.abs(after[k])));
    }

    /** Writes an equation for each of the coordinates' unknowns. False if the run failed. */
    boolean writeResiduals(double[] residual) {
        int[] members = coordinates.members;
        for (int r = 0; r < members.length; r++) {
            residual[r] = coordinates.coordinate(run.state(), members[r]) - coordinates.coordinate(state, members[r]);
        }
        for (LinearTotal total : flow.totals()) {
            int r = Arrays.binarySearch(members, total.keeper());
            if (r >= 0) {
                residual[r] = total.of(state) - total.of(flow.start());
            }
        }
        if (!flow.isForced()) {
            residual[members.length] = level == AT_PEAK
                    ? flow.equations().trend.evaluate(0, state, flow.parameters())[0] / flow.infection(state)
                    : StrictMath.log(flow.infection(state) / level);
        }
        return run.failure().isEmpty();
    }

    /** Writes the equations and their Jacobian by the unknowns, {@code stride} entries to a row. False if a run failed. */
    boolean linearize(double[] residual, double[] jacobian, int stride) {
        int[] members = coordinates.members;
        int n = members.length;
        if (!writeResiduals(residual) || !differentiate(members)) {
            return false;
        }
        double[] velocity = velocity();
        for (int r = 0; r < n; r++) {
            for (int c = 0; c < n; c++) {
                jacobian[r * stride + c] = monodromy[members[r] * size + members[c]] - (r == c ? 1 : 0);
            }
            if (!flow.isForced()) {
                jacobian[r * stride + n] = period * velocity[members[r]];
            }
        }
        for (LinearTotal total : flow.totals()) {
            writeRow(Arrays.binarySearch(members, total.keeper()), total.weights(), jacobian, stride);
        }
        writeRow(flow.isForced() ? -1 : n, phaseGradient(), jacobian, stride);
        return true;
    }

    /** Fills the columns of these variables in the monodromy matrix. False if a run failed. */
    boolean differentiate(int[] columns) {
        CycleEquations equations = flow.equations();
        List<double[]> starts = new ArrayList<>();
        for (int j : columns) {
            double unit = coordinates.unit(state, j);
            if (equations.isSmooth) {
                starts.add(moved(Arrays.copyOf(state, 2 * size), size + j, unit));
            } else {
                starts.add(moved(state.clone(), j, DIFFERENCE * unit));
                starts.add(
                        moved(state.clone(), j, state[j] == 0 ? 0 : -Math.min(DIFFERENCE * unit, Math.abs(state[j]))));
            }
        }
        List<Solution> runs = (equations.isSmooth ? flow.forDerivatives() : flow)
                .run((equations.isSmooth ? equations.variational : equations.plain).get(), starts, period);
        for (int c = 0; c < columns.length; c++) {
            int j = columns[c];
            for (int i : equations.moving) {
                double derivative = equations.isSmooth
                        ? runs.get(c).state()[size + i] / starts.get(c)[size + j]
                        : (runs.get(2 * c).state()[i] - runs.get(2 * c + 1).state()[i])
                                / (starts.get(2 * c)[j] - starts.get(2 * c + 1)[j]);
                monodromy[i * size + j] = derivative * coordinates.slope(state, j) / coordinates.slope(run.state(), i);
            }
        }
        return runs.stream().allMatch(column -> column.failure().isEmpty());
    }

    /** The monodromy matrix with a multiplier of 0 for the 1 that each conserved total has (Brauer's deflation). */
    double[] withoutTotals() {
        double[] matrix = monodromy.clone();
        for (LinearTotal total : flow.totals()) {
            for (int j : flow.equations().moving) {
                matrix[total.keeper() * size + j] -=
                        total.weights()[j] * coordinates.slope(state, j) / coordinates.slope(state, total.keeper());
            }
        }
        return matrix;
    }

    /** The derivative of the Poincaré map, whose eigenvalues are the non-trivial multipliers and zeros. */
    double[] returnMap() {
        double[] matrix = withoutTotals();
        if (!flow.isForced()) {
            double[] velocity = velocity();
            double[] normal = phaseGradient();
            Arrays.setAll(normal, i -> normal[i] * coordinates.slope(state, i));
            double speed = Vectors.dot(normal, velocity);
            for (int j : flow.equations().moving) {
                double lead = 0;
                for (int i : flow.equations().moving) {
                    lead += normal[i] * matrix[i * size + j] / speed;
                }
                for (int i : flow.equations().moving) {
                    matrix[i * size + j] -= velocity[i] * lead;
                }
            }
        }
        return matrix;
    }

    private static double[] moved(double[] start, int variable, double change) {
        start[variable] += change;
        return start;
    }

    /** At the end of the run, in the coordinates. */
    private double[] velocity() {
        double[] rates = flow.equations().rates.evaluate(0, run.state(), flow.parameters());
        Arrays.setAll(rates, i -> rates[i] / coordinates.slope(run.state(), i));
        return rates;
    }

    /** By the variables. */
    private double[] phaseGradient() {
        double infection = flow.infection(state);
        double[] trend = flow.equations().trend.evaluate(0, state, flow.parameters());
        double[] gradient = new double[size];
        for (int i : flow.equations().infected) {
            gradient[i] = (level == AT_PEAK ? -trend[0] / infection : 1) / infection;
        }
        Arrays.setAll(gradient, i -> gradient[i] + (level == AT_PEAK ? trend[i + 1] / infection : 0));
        return gradient;
    }

    private void writeRow(int row, double[] gradient, double[] jacobian, int stride) {
        int[] unknowns = coordinates.unknowns;
        for (int c = 0; row >= 0 && c < unknowns.length; c++) {
            int j = unknowns[c];
            jacobian[row * stride + c] = j < size ? gradient[j] * coordinates.slope(state, j) : 0;
        }
    }
}
