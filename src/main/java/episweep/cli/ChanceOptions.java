package episweep.cli;

import episweep.input.job.ModelFile;
import episweep.input.job.StochasticReader;
import episweep.input.model.Stochastic;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --replicates}, {@code --seed} and {@code --method}: a {@code @Mixin} that runs a model with chance. */
final class ChanceOptions {
    @Option(names = "--replicates", paramLabel = "N", description = "Run with chance, this many times.")
    @Nullable
    Long replicates;

    @Option(names = "--seed", paramLabel = "K", description = "The seed of the replicates (default: 1).")
    @Nullable
    Long seed;

    @Option(names = "--method", paramLabel = "M", description = "exact (the default), or leap for large counts.")
    @Nullable
    String method;

    Optional<Stochastic> stochastic(ModelFile file) {
        Location where = Location.of("--replicates");
        if (replicates == null) {
            if (seed != null || method != null) {
                throw new InputException(
                        Location.of(seed != null ? "--seed" : "--method"),
                        "it needs --replicates",
                        "add --replicates 100");
            }
            return Optional.empty();
        } else if (replicates < 1) {
            throw new InputException(where, "it must be at least 1", "");
        }
        Limit.RUNS.check(replicates.doubleValue(), () -> where);
        return Optional.of(new Stochastic(
                replicates,
                seed == null ? Stochastic.DEFAULT_SEED : seed,
                method == null
                        ? Stochastic.Method.EXACT
                        : StochasticReader.method(Phrase.of(method, Location.of("--method"))),
                file.reactions(List.of(), where),
                where));
    }
}
