package episweep.numerics.posterior;

import episweep.numerics.optimize.Minimum;
import episweep.numerics.optimize.Objective;
import episweep.numerics.optimize.SearchBox;
import episweep.numerics.posterior.Proposals.Proposal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Draws from the density exp(−objective), for values that are otherwise uniform in a box, by Metropolis–Hastings. The
 * chains step together, so a step is one block of the objective. They run in passes, each with {@link Proposals} learnt
 * from the pass before, and thinned as much as that one showed to be needed. Only the last pass is kept.
 */
public final class MarkovChains {
    private static final int CHAINS = 16;

    /** A pass keeps at least this many states of each chain, so that even a few draws have sound diagnostics. */
    private static final int SHORTEST_PASS = 100;

    private static final int WARM_UP_PASSES = 3;
    private static final int MOST_PASSES = 8;

    /** The passes end once the chains agree this well, and the states are worth this share of the wanted draws. */
    private static final double GOOD_RHAT = 1.03;

    private static final double GOOD_SHARE = 0.7;

    /** With fewer independent states than this, the halves of the chains differ by chance alone. */
    private static final double FEWEST_EFFECTIVE = 700;

    /** A pass aims this far above what is wanted, and may end this far below, since its worth is only estimated. */
    private static final double MARGIN = 1.4;

    /** A pass makes no more steps than this, unless it has more states to keep. */
    private static final double MOST_STEPS_IN_PASS = 250_000;

    /** The share of independent proposals follows how often they were accepted, but stays between these. */
    private static final double FEWEST_INDEPENDENT = 0.1;

    private static final double MOST_INDEPENDENT = 0.8;

    /**
     * The draws, as values and not coordinates.
     *
     * @param rhat the largest of any axis
     * @param effective the fewest independent draws that those of any axis are worth
     */
    public record Draws(List<double[]> values, double rhat, double effective) {}

    private final Objective objective;
    private final SearchBox box;
    private final Random random;
    private final List<double[]> states = new ArrayList<>();
    private final double[] logDensities;
    private List<double[]> archive;
    private double independentShare = 0.5;

    /** The chains start among some points that are spread over the plausible region. The first is the optimum. */
    public MarkovChains(Objective objective, SearchBox box, List<Minimum> plausible, long seed) {
        this.objective = objective;
        this.box = box;
        random = new Random(seed);
        archive = IntStream.range(0, CHAINS * SHORTEST_PASS)
                .mapToObj(k -> scattered(plausible.get(k % plausible.size()).point(), plausible.get(0)))
                .toList();
        for (int chain = 0; chain < CHAINS; chain++) {
            states.add(plausible.get(random.nextInt(plausible.size())).point());
        }
        logDensities = logDensities(states);
    }

    /**
     * A point, moved along each axis by the standard error that the axis would have if the others were known. Points on
     * a ridge lie in a plane, which their differences alone would never let the chains leave.
     */
    private double[] scattered(double[] point, Minimum optimum) {
        double[] moved = new double[point.length];
        Arrays.setAll(moved, j -> {
            double error = Math.min(1 / Math.sqrt(optimum.curvature()[j][j]), (box.high(j) - box.low(j)) / 4);
            return point[j] + error * random.nextGaussian();
        });
        return moved;
    }

    public Draws draw(int count) {
        int length = Math.max(SHORTEST_PASS, (count + CHAINS - 1) / CHAINS);
        double mostThinning = Math.max(1, Math.floor(MOST_STEPS_IN_PASS / CHAINS / length));
        double wanted = Math.max(FEWEST_EFFECTIVE, GOOD_SHARE * count);
        // The autocorrelation time, in steps.
        double memory = 1;
        for (int pass = 0; pass < WARM_UP_PASSES; pass++) {
            int thinning = (int) Math.min(pass + 1, Math.ceil(memory / 4));
            memory = thinning
                    * CHAINS
                    * SHORTEST_PASS
                    / ChainDiagnostics.of(pass(SHORTEST_PASS, thinning)).effective();
        }
        int longPasses = 0;
        for (int pass = WARM_UP_PASSES; ; pass++) {
            int thinning = (int) Math.min(mostThinning, Math.ceil(MARGIN * memory * wanted / CHAINS / length));
            double[][][] chains = pass(length, thinning);
            ChainDiagnostics found = ChainDiagnostics.of(chains);
            longPasses += thinning == mostThinning ? 1 : 0;
            boolean good = found.rhat() < GOOD_RHAT && found.effective() > wanted / MARGIN;
            if (good || longPasses == 2 || pass == MOST_PASSES) {
                List<double[]> values = IntStream.range(0, count)
                        .map(k -> (int) ((long) k * CHAINS * length / count))
                        .mapToObj(k -> box.values(chains[k / length][k % length]))
                        .toList();
                return new Draws(values, found.rhat(), Math.min(count, found.effective()));
            }
            memory = Math.max(MARGIN * memory, thinning * CHAINS * length / found.effective());
        }
    }

    /** The states that were kept, by chain and then in their order. */
    private double[][][] pass(int length, int thinning) {
        Proposals proposals = new Proposals(archive);
        double[][][] kept = new double[CHAINS][length][];
        int independentSteps = 0;
        int independentMoves = 0;
        for (int k = 0; k < length; k++) {
            for (int step = 0; step < thinning; step++) {
                boolean independent = random.nextDouble() < independentShare;
                int moves = step(states.stream()
                        .map(state ->
                                independent ? proposals.independent(state, random) : proposals.walk(state, random))
                        .toList());
                independentSteps += independent ? CHAINS : 0;
                independentMoves += independent ? moves : 0;
            }
            for (int chain = 0; chain < CHAINS; chain++) {
                kept[chain][k] = states.get(chain);
            }
        }
        archive = Arrays.stream(kept)
                .flatMap(chain -> Arrays.stream(chain, length / 4, length))
                .toList();
        independentShare = Math.max(
                FEWEST_INDEPENDENT, Math.min(MOST_INDEPENDENT, 2.0 * independentMoves / Math.max(1, independentSteps)));
        return kept;
    }

    /** Accepts or rejects a proposal for each chain, and returns how many moved. */
    private int step(List<Proposal> proposals) {
        int[] inside = IntStream.range(0, CHAINS)
                .filter(chain -> box.contains(proposals.get(chain).state()))
                .toArray();
        double[] there = logDensities(Arrays.stream(inside)
                .mapToObj(chain -> proposals.get(chain).state())
                .toList());
        int moves = 0;
        for (int k = 0; k < inside.length; k++) {
            Proposal proposal = proposals.get(inside[k]);
            if (StrictMath.log(random.nextDouble()) < there[k] - logDensities[inside[k]] + proposal.logCorrection()) {
                states.set(inside[k], proposal.state());
                logDensities[inside[k]] = there[k];
                moves++;
            }
        }
        return moves;
    }

    private double[] logDensities(List<double[]> points) {
        double[] values = objective.values(box.values(points));
        Arrays.setAll(values, k -> box.logUniformDensity(points.get(k)) - values[k]);
        return values;
    }
}
