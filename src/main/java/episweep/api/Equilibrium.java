package episweep.api;

import java.util.List;

/** A state at rest. */
public final class Equilibrium {
    private final episweep.epidemics.equilibrium.Equilibrium rest;
    private final List<String> compartments;

    Equilibrium(episweep.epidemics.equilibrium.Equilibrium rest, List<String> compartments) {
        this.rest = rest;
        this.compartments = compartments;
    }

    /**
     * Reads one compartment.
     *
     * @param compartment its name, such as {@code I[child]}, or {@code I} for the total of all levels
     * @return its value; at an endemic equilibrium, NaN for one that only accumulates, such as deaths
     * @throws EpisweepException if there is no such compartment
     */
    public double value(String compartment) {
        return Model.span(compartment, compartments).sum(rest.state());
    }

    /** {@return {@code stable}, {@code unstable}, or {@code marginal} where rounding leaves it in doubt} */
    public String stability() {
        return rest.stability().key();
    }

    /** {@return the largest real part of an eigenvalue, or under delays of a characteristic root} */
    public double growth() {
        return rest.growth();
    }
}
