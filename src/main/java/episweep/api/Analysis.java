package episweep.api;

import episweep.epidemics.regime.PointAnalysis;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What can be said of a model at one point without integrating it. */
public final class Analysis {
    private final PointAnalysis portrait;
    private final List<String> compartments;

    Analysis(PointAnalysis portrait, List<String> compartments) {
        this.portrait = portrait;
        this.compartments = compartments;
    }

    /** {@return the spectral radius of the next-generation matrix; if there is none, the note says why} */
    public OptionalDouble r0() {
        return Double.isFinite(portrait.r0()) ? OptionalDouble.of(portrait.r0()) : OptionalDouble.empty();
    }

    /** {@return the word of the results' column {@code regime}, such as {@code endemic} or {@code bistable}} */
    public String regime() {
        return portrait.regime().key();
    }

    /** {@return the disease-free equilibrium; if there is none, the note says why} */
    public Optional<Equilibrium> diseaseFree() {
        return portrait.diseaseFree().map(rest -> new Equilibrium(rest, compartments));
    }

    /**
     * Lists the equilibria that have infection.
     *
     * @return all of them, the most infected first, which may be an empty list; or no list, where that is not known
     */
    public Optional<List<Equilibrium>> endemic() {
        return portrait.complete()
                ? Optional.of(portrait.endemic().stream()
                        .map(rest -> new Equilibrium(rest, compartments))
                        .toList())
                : Optional.empty();
    }

    /** {@return why something is missing, in words; otherwise an empty string} */
    public String note() {
        return portrait.note();
    }
}
