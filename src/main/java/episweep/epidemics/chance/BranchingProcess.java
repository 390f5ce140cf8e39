package episweep.epidemics.chance;

import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import episweep.numerics.integrate.Start;
import episweep.numerics.jump.Jump;
import episweep.numerics.jump.WholeNumbers;
import episweep.numerics.linear.Lu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The multitype branching process of the first infected (Bartlett, 1964; Allen and van den Driessche, 2013). While they are
 * few, each sets off jumps by itself, at the slope of the jump's rate by its compartment. A jump replaces it by a brood: an
 * infection leaves itself and the new case, a move leaves one of the next stage, and a recovery leaves nobody.
 *
 * <p>The chance p that the line of one individual never ends is the greatest solution of Σ rate·(P(brood) − p) = 0, where
 * P(brood) is the chance that any of its lines never ends. Threads may share it.
 */
final class BranchingProcess {
    /** So few infected that every rate is linear, and yet enough for a condition such as I > 0. */
    private static final double TRACE = 1e-100;

    /** A rate above this at that trace does not vanish with the infected. */
    private static final double NOT_VANISHING = 1e-50;

    /**
     * Everyone dies at this share of their total rate besides. It ends the lines that only go round without ever
     * multiplying, which are no outbreak and would make the equations singular.
     */
    private static final double KILLING = 1e-14;

    /** Results are rounded to this many parts of 1, which removes that killing from them. */
    private static final double PARTS = 1e12;

    /** Newton's method has converged once no step is larger. */
    private static final double LAST_STEP = 1e-14;

    /** At the threshold Newton's method only halves the error, so this many steps always reach that. */
    private static final int MOST_STEPS = 100;

    private static final String NOT_BRANCHING = "outbreak_probability is empty because ";

    private final int[] infected;
    private final List<Channel> channels = new ArrayList<>();

    /** Each channel's rate for one individual, and then the rates of the jumps that take from the infected. */
    private final Formulas rates;

    /** The chance of a major outbreak, or NaN and the reason. */
    record Chance(double probability, String note) {}

    /** A jump as one individual of a type sets it off, and how many of each type it then leaves. */
    @SuppressWarnings("ArrayRecordComponent") // Channels are never compared.
    private record Channel(int parent, int[] types, int[] numbers) {}

    BranchingProcess(List<Jump> all, int[] infected, List<Expr> counts, List<Expr> parameters) {
        this.infected = infected;
        List<Jump> jumps = all.stream()
                .filter(jump -> Arrays.stream(infected).anyMatch(i -> jump.change(i) != 0))
                .toList();
        List<Expr> slopes = Derivatives.jacobian(
                jumps.stream().map(Jump::rate).toList(),
                Arrays.stream(infected).mapToObj(counts::get).toList());
        List<Expr> formulas = new ArrayList<>();
        List<Expr> losses = new ArrayList<>();
        for (int j = 0; j < jumps.size(); j++) {
            int[] change = Arrays.stream(infected).map(jumps.get(j)::change).toArray();
            for (int k = 0; k < infected.length; k++) {
                if (!slopes.get(j * infected.length + k).is(0)) {
                    formulas.add(slopes.get(j * infected.length + k));
                    channels.add(channel(k, change));
                }
            }
            if (Arrays.stream(change).anyMatch(amount -> amount < 0)) {
                losses.add(jumps.get(j).rate());
            }
        }
        formulas.addAll(losses);
        rates = new Formulas(formulas, counts, parameters);
    }

    private static Channel channel(int parent, int[] change) {
        int[] brood = change.clone();
        brood[parent]++;
        int[] types = IntStream.range(0, brood.length)
                .filter(type -> brood[type] != 0)
                .toArray();
        return new Channel(
                parent, types, Arrays.stream(types).map(type -> brood[type]).toArray());
    }

    /** At time 0, among the uninfected of the initial state. */
    Chance at(Start start) {
        double[] state = start.initial().clone();
        Arrays.stream(infected).forEach(i -> state[i] = 0);
        double[] atNone = rates.evaluate(0, state, start.parameters());
        Arrays.stream(infected).forEach(i -> state[i] = TRACE);
        double[] perCapita = rates.evaluate(0, state, start.parameters());
        for (int c = 0; c < perCapita.length; c++) {
            double rate = perCapita[c];
            if (!Double.isFinite(rate) || Double.isInfinite(atNone[c])) {
                return new Chance(
                        Double.NaN, NOT_BRANCHING + "the rates have no finite slope where nobody is infected");
            }
            boolean impossible = c >= channels.size()
                    || rate < 0
                    || Arrays.stream(channels.get(c).numbers).anyMatch(number -> number < 0);
            if (Math.abs(rate) <= NOT_VANISHING) {
                perCapita[c] = 0;
            } else if (impossible) {
                return new Chance(
                        Double.NaN,
                        NOT_BRANCHING
                                + "the infected do not act singly, each at its own rates; count the outbreaks among the replicates");
            }
        }
        return new Chance(Math.rint(PARTS * ofFirstInfected(start.initial(), survival(perCapita))) / PARTS, "");
    }

    /** The mean over the ways in which the initial values may be rounded. */
    private double ofFirstInfected(double[] initial, double[] survival) {
        double[] breaks = WholeNumbers.breaks(initial);
        double mean = 0;
        for (int b = 1; b < breaks.length; b++) {
            double[] counts = initial.clone();
            WholeNumbers.round(counts, counts.length, (breaks[b - 1] + breaks[b]) / 2);
            double logExtinction = 0;
            for (int k = 0; k < infected.length; k++) {
                logExtinction += counts[infected[k]] > 0 ? counts[infected[k]] * StrictMath.log1p(-survival[k]) : 0;
            }
            mean -= (breaks[b] - breaks[b - 1]) * StrictMath.expm1(logExtinction);
        }
        return mean;
    }

    /** The equations are concave, so Newton's method falls from 1 to their greatest solution with no damping. */
    private double[] survival(double[] perCapita) {
        int n = infected.length;
        double[] survival = new double[n];
        Arrays.fill(survival, 1);
        Lu lu = new Lu(n);
        double largest = 1;
        for (int step = 0; step < MOST_STEPS && largest > LAST_STEP; step++) {
            double[] correction = linearise(perCapita, survival, lu.matrix());
            if (!lu.factor(n)) {
                // Only at the threshold itself, where the solution is a double root and has been reached.
                break;
            }
            lu.solve(correction);
            largest = 0;
            for (int k = 0; k < n; k++) {
                double next = Math.max(0, Math.min(survival[k], survival[k] - correction[k]));
                largest = Math.max(largest, survival[k] - next);
                survival[k] = next;
            }
        }
        return survival;
    }

    /** Writes the Jacobian, and returns the residuals. */
    private double[] linearise(double[] perCapita, double[] survival, double[] jacobian) {
        int n = survival.length;
        Arrays.fill(jacobian, 0);
        double[] residuals = new double[n];
        double[] totals = new double[n];
        for (int c = 0; c < channels.size(); c++) {
            Channel channel = channels.get(c);
            if (perCapita[c] == 0) {
                continue;
            }
            totals[channel.parent] += perCapita[c];
            double anySurvives = 0;
            for (int a = 0; a < channel.types.length; a++) {
                anySurvives += (1 - anySurvives) * anyOf(channel.numbers[a], survival[channel.types[a]]);
                double slope = perCapita[c] * channel.numbers[a];
                for (int b = 0; b < channel.types.length; b++) {
                    slope *= 1 - anyOf(channel.numbers[b] - (a == b ? 1 : 0), survival[channel.types[b]]);
                }
                jacobian[channel.parent * n + channel.types[a]] += slope;
            }
            residuals[channel.parent] += perCapita[c] * (anySurvives - survival[channel.parent]);
        }
        for (int k = 0; k < n; k++) {
            double killing = totals[k] > 0 ? KILLING * totals[k] : 1;
            residuals[k] -= killing * survival[k];
            jacobian[k * n + k] -= totals[k] + killing;
        }
        return residuals;
    }

    /** 1 − (1 − p)ⁿ, which keeps its digits for a small p. */
    private static double anyOf(int number, double chance) {
        return number <= 1 ? number * chance : -StrictMath.expm1(number * StrictMath.log1p(-chance));
    }
}
