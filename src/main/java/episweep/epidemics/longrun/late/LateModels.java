package episweep.epidemics.longrun.late;

import episweep.epidemics.infection.Epidemic;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.text.InputException;
import episweep.numerics.compile.Lazy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The forms that one model takes after its last change, compiled as the points of a sweep ask for them. Threads may share it. */
public final class LateModels {
    final WrittenOutModel written;
    final TimeDependence dependence;
    final Lazy<Prelude> prelude;

    /** How long a run lasts, and so has to fire an event that can fire only once. */
    public final double time;

    final boolean hasDelays;

    private final Map<LateShape, Optional<LateModel>> compiled = new ConcurrentHashMap<>();

    /** For a model whose infections can be read, and in which only the {@code varied} names differ between points. */
    public LateModels(Model model, List<String> varied, double time) {
        this.time = time;
        hasDelays = !FormulaDependencies.delays(model).isEmpty();
        written = new WrittenOutModel(model, varied);
        dependence = new TimeDependence(written);
        prelude = new Lazy<>(() -> new Prelude(written, new Epidemic(model)));
    }

    /** Whether a model's regime is {@code time_varying}. */
    public static boolean changesWithTime(Epidemic epidemic) {
        return epidemic.dependsOnTime() || !epidemic.model.events().isEmpty();
    }

    LateModel of(LateShape shape) {
        return compiled.computeIfAbsent(shape, this::compile)
                .orElseThrow(() -> new Undecided("the last rates do not show which of their terms are new infections"));
    }

    private Optional<LateModel> compile(LateShape shape) {
        try {
            return Optional.of(new LateModel(dependence, shape));
        } catch (InputException unreadable) {
            return Optional.empty();
        }
    }
}
