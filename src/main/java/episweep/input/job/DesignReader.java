package episweep.input.job;

import episweep.input.design.Design;
import episweep.input.design.Distribution;
import episweep.input.design.Distribution.Family;
import episweep.input.design.Estimates;
import episweep.input.design.GridAxis;
import episweep.input.design.Sample;
import episweep.input.design.Scenarios;
import episweep.input.expression.Expr;
import episweep.input.fit.FitReader;
import episweep.input.model.Bounds;
import episweep.input.model.Bounds.Bound;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Settings;
import episweep.input.text.Limit;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import episweep.input.text.YamlNode;
import episweep.input.text.YamlNode.Entry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Reads a job's table, sweep and sample, and holds them to the model's bounds. */
final class DesignReader {
    static final List<String> RANGE_KEYS = List.of("from", "to", "points", "step", "scale");
    static final List<String> SAMPLE_KEYS = List.of("method", "points", "seed", "vary");
    static final List<String> SCALES = List.of("linear", "log");
    static final List<String> METHODS =
            Arrays.stream(Sample.Method.values()).map(Sample.Method::key).toList();
    static final List<String> FAMILIES =
            Arrays.stream(Family.values()).map(Family::key).toList();

    private final Settings settings;
    private final Bounds bounds;
    private final Map<String, Phrase> places = new HashMap<>();
    private final List<Design.Axis> axes = new ArrayList<>();
    private Optional<FitReader> fit = Optional.empty();
    private double runs = 1;

    DesignReader(Settings settings) {
        this.settings = settings;
        bounds = new Bounds(settings.model(), Set.of());
    }

    Design read(YamlNode.Fields job, Path base) {
        job.get("table").ifPresent(node -> {
            Scenarios table = TableReader.read(
                    node,
                    base,
                    new TableHeaders(settings),
                    bounds,
                    settings.model().start(),
                    job.get("fit").isPresent());
            table.names().forEach(name -> claim(new Phrase(name, index -> node.where())));
            add(table, node);
        });
        job.entries("sweep").forEach(entry -> add(line(entry), entry.value()));
        job.get("fit").ifPresent(this::addEstimates);
        job.get("sample").ifPresent(node -> add(sample(node), node));
        return new Design(axes);
    }

    private void addEstimates(YamlNode node) {
        FitReader reader = new FitReader(node, settings, this::claim);
        fit = Optional.of(reader);
        long fits = new Design(axes).table().map(Scenarios::size).orElse(1L);
        add(new Estimates(reader.names(), reader.draws(), (int) fits, new double[0]), node);
    }

    /** The reader of the job's fit, which has read its unknowns. */
    Optional<FitReader> fit() {
        return fit;
    }

    /** The model is the one that follows the design's names. */
    void checkDerived(Model model, Design design) {
        new DesignBoundsCheck(model, design)
                .check(
                        new Bounds(model, places.keySet()).derived(),
                        name -> place(name).where());
    }

    /** Where a name is varied. */
    Phrase place(String name) {
        return Objects.requireNonNull(places.get(name));
    }

    /** The ends of a range must be in order, and within its name's bounds. {@code what} follows "the lower" in a message. */
    void checkRange(Model model, Design design, Experiment.Bounded range, String what, YamlNode node) {
        String parameter = range.parameter();
        Expr low = range.low();
        Expr high = range.high();
        Bound own = bounds.of(parameter);
        new DesignBoundsCheck(model, design)
                .check(
                        List.of(
                                new Bound(parameter, "the lower" + what, low, own.min(), own.max()),
                                new Bound(parameter, "the upper" + what, high, own.min(), own.max()),
                                new Bound(
                                        "",
                                        "the upper less the lower" + what,
                                        high.minus(low),
                                        0,
                                        Double.POSITIVE_INFINITY)),
                        name -> node.where());
    }

    private void add(Design.Axis axis, YamlNode node) {
        runs *= (double) axis.size();
        Limit.RUNS.check(runs, node::where);
        axes.add(axis);
    }

    private String claim(Phrase written) {
        return claim(settings.target(written), written);
    }

    private String claim(String name, Phrase written) {
        Phrase other = places.putIfAbsent(name, written);
        if (other != null) {
            throw written.fault(
                    written.quoted() + " is varied twice",
                    "the other is on line " + other.where().line() + "; keep one");
        }
        Optional<Phrase> set = settings.setting(name);
        if (set.isPresent()) {
            throw set.get()
                    .fault(
                            written.quoted() + " is set here, but the job varies it on line "
                                    + written.where().line(),
                            "this value would never be used; keep one of the two");
        }
        return name;
    }

    private GridAxis line(Entry entry) {
        String name = claim(entry.key());
        YamlNode node = entry.value();
        if (node.isMapping()) {
            return range(name, node);
        }
        if (node.items().isEmpty()) {
            throw node.fault(
                    entry.key().quoted() + " has no values to sweep",
                    "write [0.1, 0.2], or {from: 0, to: 1, points: 11}");
        }
        if (node.isText() && node.prose("").matches("(?s).*([0-9,] *[-–:,]|\\.\\.| to ) *[0-9].*")) {
            throw node.fault(
                    "the values of " + entry.key().quoted() + " need brackets",
                    "write [0.1, 0.2], or {from: 0, to: 1, points: 11}");
        }
        return GridAxis.list(
                name,
                node.items().stream().mapToDouble(item -> allowed(name, item)).toArray());
    }

    private double allowed(String name, YamlNode node) {
        double value = JobReader.timeOrNumber(node, settings.model(), "a value of \"" + name + "\"");
        Bound bound = bounds.of(name);
        if (!bound.allows(value, 0)) {
            throw bound.fault(value, "", node.where());
        }
        return value;
    }

    private GridAxis range(String name, YamlNode node) {
        String what = "the range of \"" + name + "\"";
        YamlNode.Fields range = node.fields(what, RANGE_KEYS);
        double from = allowed(name, range.required("from", "0"));
        double to = allowed(name, range.required("to", "1"));
        boolean log = range.get("scale")
                .map(scale -> choice(scale, "scale", SCALES).equals("log"))
                .orElse(false);
        Optional<YamlNode> step = range.get("step");
        if (step.isPresent() == range.get("points").isPresent()) {
            throw node.fault(what + " needs either \"points\" or \"step\"", "give one of the two");
        }
        if (step.isPresent()) {
            double size = JobReader.number(step.get(), "\"step\"");
            if (log) {
                throw step.get().fault("a log range takes \"points\", not \"step\"", "");
            }
            if (size == 0 || (to - from) * Math.signum(size) < 0) {
                throw step.get()
                        .fault(
                                what + " is empty: steps of " + Numbers.typed(size) + " do not lead from "
                                        + Numbers.typed(from) + " to " + Numbers.typed(to),
                                size == 0 ? "" : "swap the ends, or change the step's sign");
            }
            Limit.RUNS.check((to - from) / size, step.get()::where);
            return GridAxis.stepped(name, from, to, size);
        }
        YamlNode count = range.required("points", "11");
        long points = whole(count, "\"points\"");
        Limit.RUNS.check((double) points, count::where);
        if (points < 1 || (points > 1 && from == to)) {
            throw count.fault(what + " is empty", points < 1 ? "give 2 or more points" : "its two ends are the same");
        }
        if (points == 1 && from != to) {
            throw count.fault(
                    "one point cannot be at both ends of " + what, "give 2 or more points, or a list of one value");
        }
        if (log && (from <= 0 || to <= 0)) {
            throw node.fault("a log range needs both ends above 0", "");
        }
        return log ? GridAxis.logarithmic(name, from, to, points) : GridAxis.linear(name, from, to, points);
    }

    private Sample sample(YamlNode node) {
        YamlNode.Fields sample = node.fields("\"sample\"", SAMPLE_KEYS);
        String method = sample.get("method")
                .map(word -> choice(word, "method", METHODS))
                .orElse("sobol");
        if (method.equals(Sample.Method.SALTELLI.key())
                && fit.filter(reader -> reader.draws() > 0).isPresent()) {
            throw node.fault(
                    "a saltelli sample cannot be crossed with a fit's draws, since Sobol indices need independent inputs",
                    "leave out \"draws\", or use the method sobol");
        }
        long points = whole(sample.required("points", "1024"), "\"points\"");
        long seed = sample.get("seed").map(word -> whole(word, "\"seed\"")).orElse(1L);
        List<Sample.Varied> varied =
                sample.required("vary", "{beta: {uniform: [0.1, 0.5]}}").entries("\"vary\"").stream()
                        .flatMap(entry -> settings.targets(entry.key()).stream()
                                .map(name -> varied(claim(name, entry.key()), entry)))
                        .toList();
        try {
            return new Sample(Sample.Method.valueOf(method.toUpperCase(Locale.ROOT)), points, seed, varied);
        } catch (IllegalArgumentException e) {
            throw node.fault(String.valueOf(e.getMessage()), "");
        }
    }

    /** Each element of a name such as {@code risk[age]} is drawn on its own. */
    private Sample.Varied varied(String name, Entry entry) {
        String what = "the distribution of " + entry.key().quoted();
        YamlNode node = entry.value();
        if (!node.isMapping() || node.entries(what).size() != 1) {
            throw node.fault(
                    entry.key().quoted() + " needs one distribution, as in {uniform: [0, 1]}",
                    Spelling.choices(FAMILIES));
        }
        node.fields(what, FAMILIES);
        Entry given = node.entries(what).get(0);
        Family family = Family.valueOf(given.name().toUpperCase(Locale.ROOT));
        if (!given.value().isList()) {
            throw given.value().fault(what + " needs a list of numbers", "write " + family.usage());
        }
        List<Double> arguments = given.value().items().stream()
                .map(item -> JobReader.timeOrNumber(item, settings.model(), what))
                .toList();
        Bound bound = bounds.of(name);
        double least = bounds.isTime(name) ? Math.max(0, bound.min()) : bound.min();
        try {
            return new Sample.Varied(name, new Distribution(family, arguments, least, bound.max()));
        } catch (IllegalArgumentException e) {
            throw given.value().fault(String.valueOf(e.getMessage()), "the form is " + family.usage());
        }
    }

    private static String choice(YamlNode node, String what, List<String> choices) {
        Phrase word = node.phrase("\"" + what + "\"");
        if (!choices.contains(word.text())) {
            throw word.fault("unknown " + what + " " + word.quoted(), Spelling.hint(word.text(), choices));
        }
        return word.text();
    }

    static long whole(YamlNode node, String what) {
        String text = node.phrase(what).text();
        if (text.matches("-?[0-9]{1,18}")) {
            return Long.parseLong(text);
        }
        if (text.matches("[1-9][0-9]{0,2}\\.000")) {
            throw node.fault(
                    "the point in " + text + " may be a thousands separator", "write a whole number with digits only");
        }
        double value = JobReader.number(node, what);
        if (value != Math.rint(value) || Math.abs(value) > 0x1p53) {
            throw node.fault(what + " must be a whole number of at most 18 digits", "");
        }
        return (long) value;
    }
}
