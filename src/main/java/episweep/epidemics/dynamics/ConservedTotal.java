package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Epidemic;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A weighted sum of compartments that never changes. It takes the place of one member's equation. */
public final class ConservedTotal {
    public final int keeper;
    public final double[] weights;
    private DelayedFlows.@Nullable Share inTransit;

    /** Whether its delayed flows cancel only at rest, so that nothing is conserved on the way there. */
    private boolean leaks;

    ConservedTotal(int keeper, double[] weights) {
        this.keeper = keeper;
        this.weights = weights;
    }

    /** The plain sum of a population, kept by one of its susceptibles if it has any. */
    static ConservedTotal sumOf(BitSet population, Epidemic epidemic) {
        double[] weights = IntStream.range(0, epidemic.size)
                .mapToDouble(i -> population.get(i) ? 1 : 0)
                .toArray();
        return new ConservedTotal(
                population.stream()
                        .filter(epidemic.susceptibles::get)
                        .findFirst()
                        .orElse(population.nextSetBit(0)),
                weights);
    }

    /** The member whose equation it replaces. Its weight is 1 here and 0 in the other totals. */
    public int keeper() {
        return keeper;
    }

    public double weight(int compartment) {
        return weights[compartment];
    }

    /** Whether it counts, besides its members, what a delay has yet to give them or take from them. */
    public boolean isDelayed() {
        return inTransit != null;
    }

    public static boolean anyDelayed(List<ConservedTotal> totals) {
        for (int k = 0; k < totals.size(); k++) {
            if (totals.get(k).isDelayed()) {
                return true;
            }
        }
        return false;
    }

    /** Its derivatives in a state, which without delays are its weights. The array is not to be changed. */
    public double[] gradient(double[] state) {
        return inTransit == null ? weights : inTransit.gradient(state);
    }

    /** Its value in a state that has lasted; NaN if that does not tell. */
    public double of(double[] state) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * state[i];
        }
        if (inTransit == null) {
            return sum;
        }
        double whole = leaks ? Double.NaN : sum + inTransit.of(state);
        return Math.abs(whole) <= ConservationLaws.CANCELLED * Math.abs(sum) ? 0 : whole;
    }

    void delay(DelayedFlows.Share share, boolean leaking) {
        inTransit = share;
        leaks |= leaking;
    }
}
