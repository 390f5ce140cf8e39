package episweep.epidemics.cycle;

import episweep.epidemics.stability.Stability;
import java.util.List;

/** A curve of cycles, as vertices in their order along it. Its special points are among them. */
public record CycleBranch(List<Vertex> vertices) {
    /** The least and the greatest that something gets on a cycle; NaN if it only accumulates. */
    public record Extent(double low, double high) {}

    /**
     * One cycle.
     *
     * @param value of the continued parameter
     * @param multiplier the largest modulus of a non-trivial Floquet multiplier
     * @param extents of each sum of compartments that was asked for
     */
    public record Vertex(double value, double period, Stability stability, double multiplier, List<Extent> extents) {}
}
