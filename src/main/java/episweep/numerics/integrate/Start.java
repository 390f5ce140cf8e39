package episweep.numerics.integrate;

/** The parameters and initial values of one run. Nobody changes the arrays. */
@SuppressWarnings("ArrayRecordComponent") // Starts are never compared.
public record Start(double[] parameters, double[] initial) {}
