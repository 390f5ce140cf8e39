package episweep.numerics.jump;

import episweep.input.expression.Expr;
import episweep.numerics.integrate.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A jump process from time 0 to {@code end}, and what to record of it. Formulas use the counts, the parameters and time.
 * What is recorded has no effect on the path.
 *
 * @param events they set counts and parameters, at given times or on conditions
 */
public record JumpProblem(
        List<Expr> counts,
        List<Expr> parameters,
        List<Jump> jumps,
        List<Problem.Event> events,
        Recording recording,
        double end) {

    /**
     * All that a {@link SamplePath} reports.
     *
     * @param readings formulas that are evaluated at each sample time and at the end
     * @param peaks formulas whose maximum is wanted
     * @param conditions formulas of which it is asked when they hold
     * @param sampleTimes ascending, from 0 to the end
     */
    public record Recording(
            List<Expr> readings,
            List<Probe> probes,
            List<Expr> peaks,
            List<Tally> tallies,
            List<Expr> conditions,
            List<Double> sampleTimes,
            Optional<Gauge> gauge) {}

    /** A formula whose value is wanted at one time, which is a formula of the parameters at the start. */
    public record Probe(Expr formula, Expr time) {}

    /**
     * A number that no formula gives, such as an eigenvalue, and which the recorded formulas use under a symbol. It is read
     * after each jump, event and switch of time in the rates, and at each sample.
     *
     * @param meters gives a meter for each run
     */
    public record Gauge(Expr symbol, Supplier<Meter> meters) {}

    /** Reads a gauge from an array that begins with the counts and then the parameters. */
    public interface Meter {
        double read(double time, double[] values);
    }

    /**
     * A sum along the path: the integral of a formula over time, plus a weight for each jump that happens.
     *
     * @param weights one for each of the problem's jumps, evaluated just before it; a backward jump takes its weight away
     */
    public record Tally(Expr integrand, List<Expr> weights) {}

    public List<Expr> rates() {
        return jumps.stream().map(Jump::rate).toList();
    }
}
