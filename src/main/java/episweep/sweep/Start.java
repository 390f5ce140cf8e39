package episweep.sweep;

/** The numbers that one run begins with. */
public final class Start {
    /** The model's parameters in their order, and then the absolute tolerance. */
    final double[] parameters;

    final double[] initial;
    final double extinction;

    /** Why the run cannot be made, or "". */
    final String fault;

    Start(double[] parameters, double[] initial, double extinction, String fault) {
        this.parameters = parameters;
        this.initial = initial;
        this.extinction = extinction;
        this.fault = fault;
    }

    /** The model's parameters in their order, and perhaps more. The array is the run's own. */
    public double[] parameters() {
        return parameters;
    }

    /** The initial values. The array is the run's own. */
    public double[] initial() {
        return initial;
    }

    /** Why the model does not allow this point, or "". */
    public String fault() {
        return fault;
    }
}
