package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.design.GridAxis;
import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.expression.Parser;
import episweep.input.model.BuiltInName;
import episweep.input.model.Experiment;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.input.model.ModelReader;
import episweep.input.model.Settings;
import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlNode.Entry;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads a job from YAML. */
final class JobReader {
    static final List<String> KEYS = List.of(
            "name",
            "model",
            "set",
            "parameters",
            "sweep",
            "table",
            "sample",
            "fit",
            "start",
            "time",
            "tolerance",
            "extinction",
            "outputs",
            "trajectories",
            "strata",
            "bifurcations",
            "cycles",
            "statistics",
            "control",
            "stochastic",
            "solve",
            "report",
            "schedule",
            "keep");
    static final List<String> TOLERANCE_KEYS = List.of("relative", "absolute");
    static final List<String> CONTROL_KEYS = List.of("controls", "minimize", "final_cost");
    static final List<String> TRAJECTORY_KEYS = List.of("every", "columns");
    static final List<String> STATISTICS_KEYS = List.of("outputs", "over_time");

    private static final double TIGHTEST_TOLERANCE = 1e-14;
    private static final double LOOSEST_TOLERANCE = 0.1;

    private final YamlNode.Fields fields;
    private final String name;
    private final Path base;
    private final Settings settings;
    private final ModelFile source;
    private final Model model;
    private final DesignReader designReader;
    private final Design design;
    private final double time;
    private final MeasureReader measures;
    private final Optional<SolveReader> solve;

    JobReader(YamlNode root, String defaultName, Path base, List<String> sets) {
        refuseModelKeys(root);
        this.base = base;
        fields = root.fields("the job", KEYS);
        name = fields.get("name").map(JobReader::name).orElse(folderName(defaultName));
        YamlNode named = fields.required("model", "sir");
        Optional<ModelReader.Written> inPlace =
                Optional.of(named).filter(ModelFile::isInPlace).map(node -> ModelReader.read(node, name, base));
        ModelFile written = inPlace.map(read -> new ModelFile(read.model(), Optional.empty()))
                .orElseGet(() -> ModelFile.read(named, base));
        Model dated = fields.get("start")
                .map(date -> written.model().startingOn(date.phrase("\"start\"")))
                .orElse(written.model());
        settings = new Settings(dated, fields.entries("parameters"), base);
        fields.entries("set").forEach(entry -> settings.set(entry.key(), entry.value()));
        sets.forEach(settings::setOption);
        designReader = new DesignReader(settings);
        design = designReader.read(fields, base);
        List<String> changing =
                Stream.concat(design.names().stream(), controlled().stream()).toList();
        solve = fields.get("solve").map(node -> new SolveReader(node, settings, changing));
        model = settings.model()
                .varying(Stream.concat(changing.stream(), solve.stream().map(reader -> reader.name))
                        .toList());
        source = written.with(model);
        if (source.sbml().isPresent()) {
            FormulaDependencies.refuseInstants(model, FormulaDependencies.rates(model), term -> named.where());
        }
        settings.checkBounds(
                model,
                Set.copyOf(design.names()),
                inPlace.map(ModelReader.Written::places).orElse((declared, formula) -> named.where()));
        designReader.checkDerived(model, design);
        YamlNode end = fields.required("time", "365");
        time = timeOrNumber(end, model, "\"time\"");
        if (time < 0) {
            throw end.fault(
                    "\"time\" cannot be negative",
                    model.start().map(date -> "the model starts on " + date).orElse("0 skips the integration"));
        }
        measures = new MeasureReader(source, time, chance().isPresent());
    }

    Job job() {
        Experiment.Tolerance tolerance =
                fields.get("tolerance").map(JobReader::tolerance).orElse(Experiment.Tolerance.DEFAULT);
        OptionalDouble extinction = positive(fields.get("extinction"), "\"extinction\"");
        List<Experiment.Output> outputs = measures.outputs(fields.entries("outputs"));
        OptionalDouble every = trajectoryInterval();
        Experiment.Sampling sampling = every.isPresent() ? sampling(every.getAsDouble()) : Experiment.Sampling.NONE;
        Optional<Experiment.Control> control = fields.get("control").map(this::control);
        Experiment experiment =
                new Experiment(model, design.names(), time, tolerance, extinction, outputs, sampling, control, false);
        return new Job(
                name,
                experiment.withCycles(cycles()),
                design,
                every,
                solve.map(reader -> reader.read(model, designReader, design)),
                chance().map(node -> StochasticReader.read(node, source, experiment, design.size())),
                bifurcations(),
                statistics(),
                strata(),
                fields.flag("report", true),
                fields.get("schedule").map(JobReader::schedule),
                fields.get("keep").map(node -> OptionalInt.of(keep(node))).orElse(OptionalInt.empty()),
                designReader.fit().map(fit -> fit.read(design.table(), tolerance, base, this::observed)));
    }

    private Expr observed(Model fitted, YamlNode node, String what, boolean followed) {
        MeasureReader reader = new MeasureReader(source.with(fitted), time, false);
        return followed ? reader.followed(node, what) : reader.formula(node, what);
    }

    private static void refuseModelKeys(YamlNode root) {
        for (Entry entry : root.entries("a job file")) {
            if (ModelReader.KEYS.contains(entry.name()) && !KEYS.contains(entry.name())) {
                throw entry.key()
                        .fault(
                                entry.key().quoted() + " belongs in a model, and this file is read as a job",
                                "a job names its model, as in model: my-model.yaml, or holds it indented under model:");
            }
        }
    }

    /** The name becomes a folder's. */
    private static String name(YamlNode node) {
        String name = node.phrase("\"name\"").text().strip();
        Limit.NAME_LENGTH.check(name.length(), node::where);
        if (!name.equals(folderName(name))) {
            throw node.fault(
                    Spelling.quoted(name) + " cannot name an output folder",
                    "leave out / and \\; --out chooses the folder");
        }
        return name;
    }

    private static String folderName(String text) {
        String name = text.strip().replaceAll("[/\\\\\\p{Cc}]", "-");
        return name.matches("\\.*") ? "job" : name;
    }

    static double number(YamlNode node, String what) {
        return Parser.number(node.phrase(what), what);
    }

    /** If the model has a start, a date is the days since then. */
    static double timeOrNumber(YamlNode node, Model model, String what) {
        return Parser.number(node.phrase(what), model.start(), what);
    }

    private static OptionalDouble positive(Optional<YamlNode> node, String what) {
        if (node.isEmpty()) {
            return OptionalDouble.empty();
        }
        double value = number(node.get(), what);
        if (value <= 0) {
            throw node.get().fault(what + " must be above 0", "");
        }
        return OptionalDouble.of(value);
    }

    private static Experiment.Tolerance tolerance(YamlNode node) {
        Optional<YamlNode> relative = Optional.of(node);
        Optional<YamlNode> absolute = Optional.empty();
        if (!node.isText()) {
            YamlNode.Fields parts = node.fields("\"tolerance\"", TOLERANCE_KEYS);
            relative = parts.get("relative");
            absolute = parts.get("absolute");
        }
        double share = positive(relative, "the relative tolerance").orElse(Experiment.Tolerance.DEFAULT.relative());
        if (share < TIGHTEST_TOLERANCE || share > LOOSEST_TOLERANCE) {
            throw relative.orElse(node)
                    .fault(
                            "the relative tolerance must be from " + Numbers.typed(TIGHTEST_TOLERANCE) + " to "
                                    + Numbers.typed(LOOSEST_TOLERANCE),
                            "the default is " + Numbers.typed(Experiment.Tolerance.DEFAULT.relative()));
        }
        return new Experiment.Tolerance(share, positive(absolute, "the absolute tolerance"), 1);
    }

    private Experiment.Sampling sampling(double every) {
        List<Entry> columns = fields.required("trajectories", "")
                .fields("\"trajectories\"", TRAJECTORY_KEYS)
                .entries("columns");
        return measures.withColumns(Experiment.Sampling.every(every, time, List.of()), columns);
    }

    private OptionalDouble trajectoryInterval() {
        Optional<YamlNode> given = fields.get("trajectories");
        if (given.isEmpty() || isOff(given.get())) {
            return OptionalDouble.empty();
        }
        if (given.get().isText()) {
            throw given.get().fault("\"trajectories\" needs the time between rows", "write trajectories: {every: 1}");
        }
        YamlNode every = given.get().fields("\"trajectories\"", TRAJECTORY_KEYS).required("every", "1");
        OptionalDouble interval = positive(Optional.of(every), "\"every\"");
        requireTime(every, "trajectories");
        double rows = Math.floor(time / interval.orElseThrow()) + 1;
        Limit.TRAJECTORY_ROWS_OF_RUN.check(rows - 1, every::where);
        Limit.TRAJECTORY_ROWS.check(rows * (double) design.size(), every::where);
        return interval;
    }

    private boolean strata() {
        boolean asked = fields.flag("strata", false);
        if (asked && model.compartmentArrays().stream().noneMatch(ArrayShape::isArray)) {
            throw fields.required("strata", "true")
                    .fault("\"strata\" gives results by level, and no compartment has a dimension", "leave it out");
        }
        return asked;
    }

    private void requireTime(YamlNode node, String key) {
        if (time == 0) {
            throw node.fault("\"" + key + "\" needs an integration, and time: 0 skips it", "give a time above 0");
        }
    }

    private static boolean isOff(YamlNode node) {
        return node.isText() && node.prose("").matches("(?i)false|no|off");
    }

    private Optional<Job.Bifurcations> bifurcations() {
        Optional<YamlNode> given = fields.get("bifurcations");
        List<GridAxis> lines = design.axes().stream()
                .filter(GridAxis.class::isInstance)
                .map(GridAxis.class::cast)
                .filter(line ->
                        line.lowest() < line.highest() && model.parameterNames().contains(line.name()))
                .toList();
        Optional<String> range =
                lines.stream().filter(GridAxis::isRange).map(GridAxis::name).findFirst();
        if (solve.isPresent()) {
            if (given.isPresent() && !isOff(given.get())) {
                throw given.get()
                        .fault(
                                "\"bifurcations\" cannot be sought in a job with \"solve\"",
                                "put them in a job of their own");
            }
            return Optional.empty();
        } else if (given.isEmpty()) {
            return range.map(along ->
                    new Job.Bifurcations(along, false, designReader.place(along).where()));
        }
        YamlNode node = given.get();
        if (node.isText()) {
            if (!node.flag("\"bifurcations\", unless it is {along: NAME},")) {
                return Optional.empty();
            }
            String along = range.orElseThrow(() ->
                    node.fault("no parameter is swept over a from..to range", "name one: bifurcations: {along: beta}"));
            return Optional.of(new Job.Bifurcations(along, true, node.where()));
        }
        Phrase along = node.fields("\"bifurcations\"", List.of("along"))
                .required("along", "beta")
                .phrase("\"along\"");
        String target = settings.target(along);
        if (lines.stream().noneMatch(line -> line.name().equals(target))) {
            throw along.fault(
                    "bifurcations are sought along a parameter that has two or more values under sweep, and "
                            + along.quoted() + " is not one",
                    Spelling.choices(lines.stream().map(GridAxis::name).toList()));
        }
        return Optional.of(new Job.Bifurcations(target, true, along.where()));
    }

    private boolean cycles() {
        boolean sought = fields.flag("cycles", false);
        if (sought && model.infection().infected().isEmpty()) {
            throw fields.required("cycles", "true")
                    .fault("\"cycles\" follows the infected, and the model lists none", "add infected: [...] to it");
        }
        return sought;
    }

    private Optional<YamlNode> chance() {
        return fields.get("stochastic").filter(node -> !isOff(node));
    }

    private Optional<Job.Statistics> statistics() {
        Optional<YamlNode> given = fields.get("statistics");
        Optional<YamlNode> chance = chance();
        if (given.isEmpty() && chance.isPresent()) {
            return Optional.of(new Job.Statistics(List.of(), chance.get().where()));
        }
        if (given.isEmpty()) {
            boolean sampled = design.axes().stream().anyMatch(Design.Axis::isDrawn);
            return fields.get("sample")
                    .or(() -> fields.get("fit"))
                    .filter(node -> sampled)
                    .map(node -> new Job.Statistics(List.of(), node.where()));
        }
        YamlNode node = given.get();
        if (node.isText()) {
            boolean on = node.flag("\"statistics\", unless it is {outputs: [...]},");
            return on ? Optional.of(new Job.Statistics(List.of(), node.where())) : Optional.empty();
        }
        YamlNode.Fields parts = node.fields("\"statistics\"", STATISTICS_KEYS);
        List<String> outputs = parts.names("outputs").stream().map(Phrase::text).toList();
        return Optional.of(new Job.Statistics(
                outputs,
                parts.names("over_time"),
                parts.get("outputs").orElse(node).where()));
    }

    private Experiment.Control control(YamlNode node) {
        YamlNode.Fields parts = node.fields("\"control\"", CONTROL_KEYS);
        requireTime(node, "control");
        if (!model.events().isEmpty() || !FormulaDependencies.delays(model).isEmpty()) {
            throw node.fault(
                    "optimal control cannot be solved for a model with "
                            + (model.events().isEmpty() ? "delays" : "events"),
                    model.events().isEmpty()
                            ? "a chain of compartments can stand for a delay"
                            : "write a timed change into a rate with if(t > ..., a, b)");
        }
        YamlNode listed = parts.required("controls", "{u: [0, 1]}");
        List<Entry> entries = listed.entries("\"controls\"");
        if (entries.isEmpty()) {
            throw listed.fault("there are no controls", "write controls: {u: [0, 1]}");
        }
        ControlBounds bounds = new ControlBounds(model, settings, entries);
        return new Experiment.Control(
                entries.stream()
                        .flatMap(entry -> bounds.read(entry, designReader, design).stream())
                        .toList(),
                cost(parts.required("minimize", "I + 0.5*u^2"), cost -> measures.followed(cost, "\"minimize\"")),
                parts.get("final_cost")
                        .map(given -> cost(given, cost -> measures.formula(cost, "\"final_cost\"")))
                        .orElse(Expr.ZERO),
                node.where());
    }

    private Expr cost(YamlNode node, Function<YamlNode, Expr> reader) {
        Expr cost = reader.apply(node);
        if (BuiltInName.R_EFFECTIVE.isIn(List.of(cost), model)) {
            throw node.fault(
                    "a cost cannot use \"r_effective\"",
                    "the search for a control needs a cost's derivatives, so write it as a formula");
        }
        return cost;
    }

    /** What the job controls. Whatever else is wrong with its {@code control} is refused later. */
    private List<String> controlled() {
        return fields.get("control").stream()
                .flatMap(node -> node.fields("\"control\"", CONTROL_KEYS).entries("controls").stream())
                .flatMap(entry -> settings.targets(entry.key()).stream())
                .toList();
    }

    private static int keep(YamlNode node) {
        long count = DesignReader.whole(node, "\"keep\"");
        if (count < 1) {
            throw node.fault(
                    "\"keep\" must be at least 1", "it counts the newest sweep too; leave it out to keep them all");
        }
        return (int) Math.min(count, Integer.MAX_VALUE);
    }

    private static Job.Schedule schedule(YamlNode node) {
        String line = node.phrase("\"schedule\"").text().strip();
        Limit.NAME_LENGTH.check(line.length(), node::where);
        try {
            return new Job.Schedule(new Cron(line).line(), node.where());
        } catch (IllegalArgumentException e) {
            throw node.fault(
                    String.valueOf(e.getMessage()),
                    "\"0 2 * * *\" is minute, hour, day, month and weekday: 02:00 every day");
        }
    }
}
