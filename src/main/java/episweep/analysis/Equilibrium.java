package episweep.analysis;

/** A state at rest, and its leading characteristic root. */
public final class Equilibrium {
    private final double[] state;
    private final Spectrum.Root root;

    Equilibrium(double[] state, Spectrum.Root root) {
        this.state = state;
        this.root = root;
    }

    /** One compartment. At an endemic equilibrium, one that only accumulates is NaN. */
    public double value(int compartment) {
        return state[compartment];
    }

    /** Every compartment's {@link #value}. */
    public double[] state() {
        return state.clone();
    }

    public Stability stability() {
        return root.stability();
    }

    public boolean isStable() {
        return root.stability() == Stability.STABLE;
    }

    /** The largest real part of a root. */
    public double growth() {
        return root.growth();
    }

    /** The imaginary part of that root. */
    public double frequency() {
        return root.frequency();
    }
}
