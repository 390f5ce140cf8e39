package episweep.api;

import static episweep.api.EpisweepException.translating;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.job.ModelFile;
import episweep.input.model.Experiment;
import episweep.input.model.Models;
import episweep.input.model.Settings;
import episweep.input.text.InputException;
import episweep.input.text.Limit;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.sweep.CompartmentColumns;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A compartment model at one point: with a value for each parameter and each initial value. */
public final class Model {
    private final episweep.input.model.Model model;

    private Model(episweep.input.model.Model model) {
        this.model = model;
    }

    /**
     * Loads a model.
     *
     * @param nameOrPath a built-in name such as {@code sir}, or the path of a YAML or SBML file
     * @return the model at its own values
     * @throws EpisweepException if there is no such model, or its file is wrong
     */
    public static Model load(String nameOrPath) {
        return translating(
                () -> new Model(ModelFile.load(nameOrPath, Path.of("")).model()));
    }

    /**
     * Moves to another point. Whatever is derived from the given names follows them.
     *
     * @param values new values for some parameters, and initial values for some compartments
     * @return the model at that point
     * @throws EpisweepException if a name is unknown, or the model does not allow a value
     */
    public Model with(Map<String, ? extends Number> values) {
        return translating(() -> {
            Location where = Location.of(model.name());
            Settings settings = new Settings(model, List.of());
            new TreeMap<>(values).forEach((name, value) -> {
                if (!Double.isFinite(value.doubleValue())) {
                    throw new InputException(where, "the value of \"" + name + "\" is not a finite number", "");
                }
                settings.set(Phrase.of(name, where), Phrase.of(Numbers.exact(value.doubleValue()), where));
            });
            settings.checkBounds(Set.of(), (name, formula) -> where);
            return new Model(settings.model());
        });
    }

    /**
     * Names the infected compartments, which an SBML file does not do.
     *
     * @param compartments all the infected ones
     * @return the model with those as its infected
     * @throws EpisweepException if one is not a compartment
     */
    public Model withInfected(List<String> compartments) {
        Location where = Location.of(model.name());
        List<Phrase> names =
                compartments.stream().map(name -> Phrase.of(name, where)).toList();
        return translating(() -> new Model(Models.withInfected(model, names, where)));
    }

    /** {@return the names of the compartments, in the model's order, with one for each level, as in S[child]} */
    public List<String> compartments() {
        return model.compartmentNames();
    }

    /**
     * Finds R0, the equilibria and their stability. Each call compiles the model, so many points belong in a {@link Job}.
     *
     * @return what a sweep finds at this point without integrating
     * @throws EpisweepException if the model names no infected compartment, or its new infections cannot be told
     */
    public Analysis analyze() {
        return translating(() -> {
            Location where = Location.of(model.name());
            if (model.infection().infected().isEmpty()) {
                throw new InputException(where, "the model has no infected compartments", "name them in withInfected");
            }
            PointResult result =
                    PointEvaluator.of(Experiment.of(model, List.of()), 1).evaluate();
            if (result.failed()) {
                throw new InputException(where, result.note(), "");
            }
            return new Analysis(result.analysis().orElseThrow(), result.longRun(), compartments());
        });
    }

    /**
     * Integrates the model from {@code t = 0}, at a relative tolerance of 1e-10.
     *
     * @param time when the run ends
     * @param every the time between the points of the trajectory
     * @return the compartments at 0, {@code every}, twice that and so on, and at {@code time}
     * @throws EpisweepException if an argument is out of range, or the run fails before its end
     */
    public Trajectory simulate(double time, double every) {
        return translating(() -> {
            Location where = Location.of(model.name());
            if (!Double.isFinite(time) || !Double.isFinite(every) || time < 0 || every <= 0) {
                throw new InputException(where, "time must be 0 or more and every above 0, and both finite", "");
            }
            Limit.TRAJECTORY_ROWS_OF_RUN.check(time / every, () -> where);
            PointResult run = PointEvaluator.simulate(model, Experiment.Sampling.every(every, time, List.of()));
            if (run.failed()) {
                throw new EpisweepException(EpisweepException.Kind.FAILED_RUN, "the run failed: " + run.note());
            }
            return new Trajectory(run.trajectory(), compartments());
        });
    }

    /** Where a compartment is in a state of these {@code names}. An array's bare name is all of its elements. */
    static CompartmentColumns.Span span(String compartment, List<String> names) {
        return new CompartmentColumns(names)
                .spans(true).stream()
                        .filter(span -> span.name().equals(compartment))
                        .findFirst()
                        .orElseThrow(() -> new EpisweepException(
                                EpisweepException.Kind.BAD_INPUT,
                                "there is no compartment \"" + compartment + "\" among " + names));
    }
}
