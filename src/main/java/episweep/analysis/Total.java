package episweep.analysis;

/** A weighted sum of compartments that never changes. It takes the place of one member's equation. */
public final class Total {
    final int keeper;
    final double[] weights;

    Total(int keeper, int size) {
        this.keeper = keeper;
        weights = new double[size];
        weights[keeper] = 1;
    }

    /** The member whose equation it replaces. Its weight is 1 here and 0 in the other totals. */
    public int keeper() {
        return keeper;
    }

    public double weight(int compartment) {
        return weights[compartment];
    }

    /** Its value in a state. */
    public double of(double[] state) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * state[i];
        }
        return sum;
    }

    void subtract(double factor, Total other) {
        for (int i = 0; i < weights.length; i++) {
            double part = factor * other.weights[i];
            double left = weights[i] - part;
            weights[i] = Math.abs(left) <= Ledger.CANCELLED * Math.abs(part) ? 0 : left;
        }
    }
}
