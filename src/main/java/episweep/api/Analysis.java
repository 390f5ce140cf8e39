package episweep.api;

import episweep.epidemics.longrun.LongRunVerdict;
import episweep.epidemics.regime.Notes;
import episweep.epidemics.regime.PointAnalysis;
import episweep.epidemics.regime.Regime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What can be said of a model at one point without integrating it. */
public final class Analysis {
    private final PointAnalysis portrait;
    private final Optional<LongRunVerdict> longRun;
    private final List<String> compartments;

    Analysis(PointAnalysis portrait, Optional<LongRunVerdict> longRun, List<String> compartments) {
        this.longRun = longRun;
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

    /** {@return for a model that changes with time, the R0 of its last rates or of its periodic ones, if it has one} */
    public OptionalDouble longRunR0() {
        return longRun.stream()
                .mapToDouble(LongRunVerdict::r0)
                .filter(Double::isFinite)
                .findFirst();
    }

    /** {@return for a model that changes with time, the word of the results' column {@code long_run_regime}, if it has one} */
    public Optional<String> longRunRegime() {
        return longRun.flatMap(LongRunVerdict::regime).map(Regime::key);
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
        Notes notes = new Notes();
        notes.add(portrait.note());
        longRun.ifPresent(verdict -> notes.add(verdict.note()));
        return notes.text();
    }
}
