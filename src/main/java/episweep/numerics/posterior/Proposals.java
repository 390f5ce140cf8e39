package episweep.numerics.posterior;

import episweep.numerics.linear.Cholesky;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Proposals that are learnt from an archive of earlier states. The archive stays fixed while they are used, so the
 * chains are exactly Markov and independent of each other. One kind adds the difference of two archived states (ter
 * Braak, 2006; ter Braak and Vrugt, 2008), and so follows ridges and jumps between modes. The other is an independent
 * draw from a Student distribution with the archive's mean and covariance, which mixes fastest where the data are good.
 */
final class Proposals {
    /** The best scale of a random walk on a normal distribution is this over √dimensions. */
    private static final double WALK_SCALE = 2.38;

    /** This share of the differences are taken whole, which is what a jump to another mode needs. */
    private static final double WHOLE_DIFFERENCES = 0.1;

    /** Another share is shortened, by up to so many factors of e, which is what a curved ridge needs. */
    private static final double SHORT_DIFFERENCES = 0.4;

    private static final double MOST_SHORTENING = 4;

    /** Noise of this share of the archive's spread lets a chain reach every state. */
    private static final double JITTER = 0.01;

    private static final int DEGREES_OF_FREEDOM = 6;

    /** Keeps the covariance of an archive that does not span every direction invertible. */
    private static final double LEAST_VARIANCE = 1e-14;

    /** A state to try, and the logarithm of the density of the way back over that of the way there. */
    @SuppressWarnings("ArrayRecordComponent") // Proposals are never compared.
    record Proposal(double[] state, double logCorrection) {}

    private final List<double[]> archive;
    private final int size;
    private final double[] mean;
    private final Cholesky spread;

    Proposals(List<double[]> archive) {
        this.archive = archive;
        size = archive.get(0).length;
        mean = new double[size];
        archive.forEach(state -> Arrays.setAll(mean, j -> mean[j] + state[j] / archive.size()));
        double[][] covariance = new double[size][size];
        for (double[] state : archive) {
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    covariance[i][j] += (state[i] - mean[i]) * (state[j] - mean[j]) / archive.size();
                }
            }
        }
        spread = new Cholesky(covariance, LEAST_VARIANCE);
    }

    Proposal walk(double[] from, Random random) {
        double kind = random.nextDouble();
        double shortening = kind > 1 - SHORT_DIFFERENCES ? StrictMath.exp(-MOST_SHORTENING * random.nextDouble()) : 1;
        double factor = kind < WHOLE_DIFFERENCES ? 1 : shortening * WALK_SCALE / Math.sqrt(2.0 * size);
        double[] first = archive.get(random.nextInt(archive.size()));
        double[] second = archive.get(random.nextInt(archive.size()));
        double[] state = noise(random);
        Arrays.setAll(state, j -> from[j] + factor * (first[j] - second[j] + JITTER * state[j]));
        return new Proposal(state, 0);
    }

    Proposal independent(double[] from, Random random) {
        double chiSquared = 0;
        for (int k = 0; k < DEGREES_OF_FREEDOM; k++) {
            double normal = random.nextGaussian();
            chiSquared += normal * normal;
        }
        double widening = Math.sqrt(DEGREES_OF_FREEDOM / chiSquared);
        double[] state = noise(random);
        Arrays.setAll(state, j -> mean[j] + widening * state[j]);
        return new Proposal(state, logStudent(from) - logStudent(state));
    }

    private double[] noise(Random random) {
        double[] white = new double[size];
        Arrays.setAll(white, j -> random.nextGaussian());
        return spread.times(white);
    }

    private double logStudent(double[] state) {
        double[] offset = new double[size];
        Arrays.setAll(offset, j -> state[j] - mean[j]);
        return -(DEGREES_OF_FREEDOM + size) / 2.0 * StrictMath.log1p(spread.inverseForm(offset) / DEGREES_OF_FREEDOM);
    }
}
