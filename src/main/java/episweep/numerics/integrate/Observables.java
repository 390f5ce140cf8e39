package episweep.numerics.integrate;

import episweep.input.expression.Expr;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * All that a {@link Solution} reports, as formulas. A method may therefore add variables to a problem, or change them,
 * and its caller sees no difference.
 *
 * @param state the caller's variables, which are evaluated at each sample time and at the end, as are the readings
 * @param peaks formulas whose maximum is wanted
 * @param integrals formulas whose integral is wanted; they count in the error of a step
 * @param windows the places of those integrals that each sample reports, after its readings, since the sample before.
 *     They have no total.
 * @param watches what is followed along the steps by other means than these
 * @param diagnostics formulas that are evaluated only where a run fails
 * @param sampleTimes ascending, from 0 to the end
 * @param peakResolution two peaks that differ by less than this share are a tie, however tight the tolerance
 */
public record Observables(
        List<Expr> state,
        List<Expr> readings,
        List<Expr> peaks,
        List<Expr> integrals,
        List<Integer> windows,
        List<Watcher.Watch> watches,
        List<Expr> diagnostics,
        List<Double> sampleTimes,
        double peakResolution) {

    /** Without windows or watches. */
    public Observables(
            List<Expr> state,
            List<Expr> readings,
            List<Expr> peaks,
            List<Expr> integrals,
            List<Expr> diagnostics,
            List<Double> sampleTimes,
            double peakResolution) {
        this(state, readings, peaks, integrals, List.of(), List.of(), diagnostics, sampleTimes, peakResolution);
    }

    /** Only the state, at these times and at the end. */
    public Observables(List<Expr> state, List<Double> sampleTimes) {
        this(state, List.of(), List.of(), List.of(), List.of(), sampleTimes, 0);
    }

    public Observables withIntegrals(List<Expr> other) {
        return new Observables(
                state, readings, peaks, other, windows, watches, diagnostics, sampleTimes, peakResolution);
    }

    public Observables withPeakResolution(double other) {
        return new Observables(state, readings, peaks, integrals, windows, watches, diagnostics, sampleTimes, other);
    }

    public Observables rewritten(UnaryOperator<List<Expr>> rule) {
        return new Observables(
                rule.apply(state),
                rule.apply(readings),
                rule.apply(peaks),
                rule.apply(integrals),
                windows,
                watches.stream().map(watch -> watch.rewritten(rule)).toList(),
                rule.apply(diagnostics),
                sampleTimes,
                peakResolution);
    }
}
