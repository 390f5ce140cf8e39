package episweep.numerics.integrate;

/**
 * A step, with the polynomial that runs through it. At θ = (t − start)/length and η = 1 − θ that is
 * from + θ·((to − from) + η·(quadratic + θ·(cubic + η·quartic))), the form of Hairer and Wanner's DOPRI5 and RODAS.
 */
public class DenseOutput {
    /** The shortest step from time 0: well above the subnormal numbers, which are slow and have few digits. */
    public static final double SHORTEST_STEP = 1e-290;

    public final double[] from;
    public final double[] to;
    public final double[] quadratic;
    public final double[] cubic;
    public final double[] quartic;
    public double start;
    public double end;

    public DenseOutput(int unknowns) {
        from = new double[unknowns];
        to = new double[unknowns];
        quadratic = new double[unknowns];
        cubic = new double[unknowns];
        quartic = new double[unknowns];
    }

    public double length() {
        return end - start;
    }

    /** Sets an unknown's polynomial from the Runge–Kutta slopes at both ends and the dense combination of all. */
    public void fit(int i, double firstSlope, double lastSlope, double denseSlope) {
        double change = to[i] - from[i];
        quadratic[i] = length() * firstSlope - change;
        cubic[i] = change - length() * lastSlope - quadratic[i];
        quartic[i] = length() * denseSlope;
    }

    public double value(int i, double time) {
        if (time == end) {
            return to[i];
        }
        double theta = (time - start) / length();
        double eta = 1 - theta;
        return from[i] + theta * (to[i] - from[i] + eta * (quadratic[i] + theta * (cubic[i] + eta * quartic[i])));
    }

    public double slope(int i, double time) {
        double theta = (time - start) / length();
        double eta = 1 - theta;
        double sum = to[i] - from[i] + (eta - theta) * (quadratic[i] + 2 * theta * eta * quartic[i]);
        return (sum + theta * (2 * eta - theta) * cubic[i]) / length();
    }

    /** The slope at the start, times the length. */
    public double startChange(int i) {
        return to[i] - from[i] + quadratic[i];
    }

    public double[] values(double time, double[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = value(i, time);
        }
        return into;
    }
}
