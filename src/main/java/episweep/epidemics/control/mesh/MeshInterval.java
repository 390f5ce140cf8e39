package episweep.epidemics.control.mesh;

/** One step of the mesh, across which the controls are linear. One of no length lets them jump. */
public final class MeshInterval {
    public final double start;
    public final double end;
    public final RungeKuttaMethod method;

    /** The points at the start and at the end. */
    public final double[] from;

    public final double[] to;

    /** The point at each stage. */
    final double[][] stages;

    /** The integral of the running cost. */
    public double cost;

    /** The local error of each state, then of the cost. */
    public final double[] error;

    MeshInterval(double start, double end, RungeKuttaMethod method, double[] from, double[] to, int states) {
        this.start = start;
        this.end = end;
        this.method = method;
        this.from = from;
        this.to = to;
        stages = new double[method.nodes.length][];
        for (int s = 0; s < stages.length; s++) {
            stages[s] = new double[from.length];
        }
        error = new double[states + 1];
    }

    /** What the local error adds to the whole cost, given the costate at the end. */
    public double costError(double[] costate) {
        double sum = error[error.length - 1];
        for (int i = 0; i < error.length - 1; i++) {
            sum += costate[i] * error[i];
        }
        return sum;
    }

    public double length() {
        return end - start;
    }
}
