package episweep.input.design;

import java.util.List;
import java.util.Locale;

/**
 * Draws of some parameters from their distributions. Each draw is a function of the seed and its index alone. A sample
 * is the last axis of its design, so the runs of one scenario are consecutive and all scenarios share the draws.
 */
public final class Sample implements Design.Axis {
    /** The Sobol direction numbers reach this far. */
    public static final long MOST_POINTS = 1L << 31;

    /**
     * How many independently scrambled sequences take turns in a Saltelli sample: point j is of replicate j mod 16. The
     * points of one sequence are not independent, so only whole replicates can be resampled for an honest interval.
     */
    public static final int REPLICATES = 16;

    /** How the points are spread. */
    public enum Method {
        SOBOL,
        LATIN_HYPERCUBE,
        RANDOM,
        /** For each point, k + 2 runs: A, then A with each parameter in turn taken from B, then B. */
        SALTELLI;

        /** As a job spells it. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A parameter or an initial value, and what it is drawn from. */
    public record Varied(String name, Distribution distribution) {}

    private final Method method;
    private final long points;
    private final long seed;
    private final List<Varied> varied;
    private final UnitCube cube;

    /** Throws an {@link IllegalArgumentException} whose message is meant for the user. */
    public Sample(Method method, long points, long seed, List<Varied> varied) {
        if (points < 1 || points > MOST_POINTS) {
            throw new IllegalArgumentException("a sample has from 1 to " + MOST_POINTS + " points, not " + points);
        }
        if (varied.isEmpty()) {
            throw new IllegalArgumentException("a sample must vary at least one parameter");
        }
        this.method = method;
        this.points = points;
        this.seed = seed;
        this.varied = List.copyOf(varied);
        cube = switch (method) {
            case SOBOL -> sobol(1, 1);
            case SALTELLI -> sobol(2, REPLICATES);
            case LATIN_HYPERCUBE -> new LatinHypercube(seed, points);
            case RANDOM -> (point, dimension) -> UnitCube.fraction(UnitCube.hash(seed, dimension, point));
        };
    }

    private UnitCube sobol(int dimensionsEach, int replicates) {
        int most = ScrambledSobol.MOST_DIMENSIONS / dimensionsEach;
        if (varied.size() > most) {
            throw new IllegalArgumentException(
                    "a " + method.key() + " sample can vary at most " + most + " parameters, not " + varied.size());
        }
        return new ScrambledSobol(seed, dimensionsEach * varied.size(), replicates);
    }

    public Method method() {
        return method;
    }

    public long points() {
        return points;
    }

    public long seed() {
        return seed;
    }

    public List<Varied> varied() {
        return varied;
    }

    @Override
    public boolean isDrawn() {
        return true;
    }

    @Override
    public long size() {
        return method == Method.SALTELLI ? points * (varied.size() + 2) : points;
    }

    @Override
    public List<String> names() {
        return varied.stream().map(Varied::name).toList();
    }

    @Override
    public void values(long index, double[] into, int offset) {
        for (int p = 0; p < varied.size(); p++) {
            into[offset + p] = value(index, p);
        }
    }

    /** One parameter's value in one run of the sample. */
    public double value(long index, int parameter) {
        int count = varied.size();
        boolean paired = method == Method.SALTELLI;
        long point = paired ? index / (count + 2) : index;
        long run = paired ? index % (count + 2) : 0;
        boolean fromB = run == parameter + 1 || run == count + 1;
        double share = cube.coordinate(point, fromB ? count + parameter : parameter);
        return varied.get(parameter).distribution().quantile(share);
    }
}
