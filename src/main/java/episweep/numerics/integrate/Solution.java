package episweep.numerics.integrate;

import java.util.List;
import java.util.Optional;

/** What one run of a {@link Problem} found, whichever method solved it. */
public interface Solution {
    Optional<Failure> failure();

    /** The final variables, followed by the integrals. */
    double[] state();

    /** The parameters as the events left them. */
    double[] parameters();

    double peak(int signal);

    double peakTime(int signal);

    /** For each sample time that the run reached: the variables, followed by the parameters as they then were. */
    List<double[]> samples();

    /** When a variable and all its company first became too small for a double and were set to zero, or NaN. */
    double vanishedAt();
}
