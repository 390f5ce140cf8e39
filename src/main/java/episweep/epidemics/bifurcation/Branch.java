package episweep.epidemics.bifurcation;

import episweep.epidemics.stability.Stability;
import java.util.List;

/** A curve of equilibria, as vertices in their order along it. Its special points are among them. */
public record Branch(boolean diseaseFree, List<Vertex> vertices) {
    /**
     * One equilibrium.
     *
     * @param value of the continued parameter
     * @param growth the largest real part of a characteristic root
     * @param state each compartment; on an endemic branch, one that only accumulates is NaN
     */
    public record Vertex(double value, double r0, Stability stability, double growth, List<Double> state) {}
}
