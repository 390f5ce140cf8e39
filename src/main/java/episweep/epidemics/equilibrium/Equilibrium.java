package episweep.epidemics.equilibrium;

import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.Stability;

/** A state at rest, and its leading characteristic root. */
public final class Equilibrium {
    private final double[] state;
    private final Spectrum.Root root;
    private final boolean sliding;

    public Equilibrium(double[] state, Spectrum.Root root) {
        this(state, root, false);
    }

    Equilibrium(double[] state, Spectrum.Root root, boolean sliding) {
        this.sliding = sliding;
        this.state = state;
        this.root = root;
    }

    /** One compartment. At an endemic equilibrium, one that only accumulates is NaN. */
    public double value(int compartment) {
        return state[compartment];
    }

    /** Every compartment's {@link #value}. The array is not to be changed. */
    public double[] state() {
        return state;
    }

    public Stability stability() {
        return root.stability();
    }

    public boolean isStable() {
        return root.stability() == Stability.STABLE;
    }

    /** Whether it lies on a surface where the rates jump, and is held there by the two sides. */
    public boolean isSliding() {
        return sliding;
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
