package episweep.input.fit;

import episweep.input.design.Scenarios;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.expression.Parser;
import episweep.input.fit.FitProblem.Dataset;
import episweep.input.fit.FitProblem.Noise;
import episweep.input.fit.FitProblem.Observation;
import episweep.input.fit.FitProblem.Observed;
import episweep.input.fit.FitProblem.Unknown;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Reads a job's {@code fit} in two phases: first the unknowns, which the design needs, and then the rest. */
public final class FitReader {
    public static final List<String> KEYS = List.of("data", "observe", "estimate", "set", "draws", "seed");
    public static final List<String> DATA_KEYS = FitData.KEYS;
    public static final List<String> SERIES_KEYS =
            List.of("value", "integral", "over", "cumulative", "noise", "size", "sd", "column", "where");
    public static final List<String> NOISES =
            Arrays.stream(Noise.values()).map(Noise::key).toList();

    /** Bounds that are closer than this share of their size leave no room for a difference quotient. */
    private static final double NARROWEST_BOUNDS = 1e-9;

    /** Reads a formula over a model, as the job's outputs are read. */
    public interface FormulaReader {
        /** A formula that is integrated may not hold what is true only at instants. */
        Expr read(Model model, YamlNode node, String what, boolean integrated);
    }

    private final YamlNode.Fields fields;
    private final Settings settings;
    private final List<Unknown> unknowns = new ArrayList<>();
    private final int draws;

    /** Reads the unknowns, and tells {@code claim} each one's name and where it is written. */
    public FitReader(YamlNode node, Settings settings, BiConsumer<String, Phrase> claim) {
        fields = node.fields("\"fit\"", KEYS);
        this.settings = settings;
        Bounds bounds = new Bounds(settings.model(), Set.of());
        for (Entry entry : entries("estimate", "{beta: [0.01, 2]}")) {
            for (String name : settings.targets(entry.key())) {
                Limit.UNKNOWNS.check(unknowns.size() + 1, entry.key()::where);
                claim.accept(name, entry.key());
                unknowns.add(unknown(name, entry, bounds.of(name)));
            }
        }
        long wanted = whole("draws", 0);
        Limit.DRAWS.check(
                (double) wanted, () -> fields.required("draws", "4000").where());
        draws = (int) wanted;
    }

    public List<String> names() {
        return unknowns.stream().map(Unknown::name).toList();
    }

    public int draws() {
        return draws;
    }

    private List<Entry> entries(String key, String example) {
        YamlNode node = fields.required(key, example);
        List<Entry> entries = node.entries(Spelling.quoted(key));
        if (entries.isEmpty()) {
            throw node.fault("there is nothing to " + key, "write " + key + ": " + example);
        }
        return entries;
    }

    private long whole(String key, long otherwise) {
        Optional<YamlNode> node = fields.get(key);
        if (node.isEmpty()) {
            return otherwise;
        }
        String what = Spelling.quoted(key);
        double value = Parser.number(node.get().phrase(what), what);
        if (value != Math.rint(value) || value < 0 || value > 0x1p53) {
            throw node.get().fault(what + " must be a whole number from 0 to 2^53", "");
        }
        return (long) value;
    }

    private Unknown unknown(String name, Entry entry, Bound allowed) {
        List<YamlNode> ends = entry.value().items(2);
        if (ends.size() != 2) {
            throw entry.value()
                    .fault(entry.key().quoted() + " needs its two bounds", "write [low, high]; no guess is needed");
        }
        String what = "a bound of " + entry.key().quoted();
        double[] values = new double[2];
        for (int k = 0; k < 2; k++) {
            values[k] = Parser.number(ends.get(k).phrase(what), settings.model().start(), what) + 0.0;
            if (!allowed.allows(values[k], 0)) {
                throw allowed.fault(values[k], "", ends.get(k).where());
            }
        }
        if (!(values[1] - values[0] > NARROWEST_BOUNDS * Math.abs(values[0]))
                || Double.isInfinite(values[1] - values[0])) {
            throw entry.value()
                    .fault(
                            "the bounds of " + entry.key().quoted() + " leave it no range",
                            values[0] > values[1] ? "write [low, high]" : "to hold it at one value, put it under set");
        }
        return new Unknown(name, values[0], values[1]);
    }

    /** Reads the rest. The paths are taken from the folder {@code base}. */
    public FitProblem read(
            Optional<Scenarios> table, Experiment.Tolerance tolerance, Path base, FormulaReader formulas) {
        List<String> given = table.map(Scenarios::names).orElse(List.of());
        List<String> varied = Stream.concat(given.stream(), names().stream()).toList();
        Settings during = new Settings(settings.model(), List.of(), base);
        Map<String, String> set = applySet(during, varied);
        Model model = during.model().varying(varied);
        during.checkBounds(
                model, Set.copyOf(varied), (name, formula) -> fields.mapping().where());
        FitData data =
                new FitData(fields.required("data", "{file: cases.csv, time: date}"), base, model.start(), table);
        Limit.DRAWN_VALUES.check((double) data.fits() * Math.max(1, draws) * unknowns.size(), fields.mapping()::where);
        List<Observed> observed = new ArrayList<>();
        List<Map<List<String>, SeriesRows>> series = new ArrayList<>();
        for (Entry entry : entries("observe", "{cases: {integral: new_infections, noise: poisson}}")) {
            Limit.OUTPUTS.check(observed.size() + 1, entry.key()::where);
            YamlNode.Fields parts =
                    entry.value().fields("the series " + entry.key().quoted(), SERIES_KEYS);
            Observed one = observed(entry.key(), parts, model, formulas);
            Phrase column =
                    parts.get("column").map(node -> node.phrase("\"column\"")).orElse(entry.key());
            Map<List<String>, SeriesRows> rows = data.read(one, column, parts.entries("where"));
            if (rows.values().stream().allMatch(own -> own.observations(0).isEmpty())
                    && data.labels().isEmpty()) {
                throw data.nothingFor("under " + column.quoted());
            }
            observed.add(one);
            series.add(rows);
        }
        List<Dataset> datasets = new ArrayList<>();
        for (int fit = 0; fit < data.fits(); fit++) {
            double[] values = new double[given.size()];
            if (table.isPresent()) {
                table.get().values(fit, values, 0);
            }
            datasets.add(dataset(data, fit, values, series));
        }
        for (int s = 0; s < series.size(); s++) {
            if (series.get(s).values().stream().allMatch(own -> own.filled().isEmpty())) {
                throw data.nothingFor("for " + Spelling.quoted(observed.get(s).name()));
            }
        }
        long seed = whole("seed", 1);
        String text = new FitText(
                        model.scope().names(), table.map(Scenarios::labels).orElse(List.of()))
                .data(data.labels(), series, data.isRepeated())
                .observe(observed)
                .estimate(unknowns)
                .set(set)
                .finish(draws, seed);
        return new FitProblem(model, tolerance, List.copyOf(unknowns), observed, given, datasets, draws, seed, text);
    }

    /** Applies the fit's own {@code set}, and returns each name with the text of its value. */
    private Map<String, String> applySet(Settings during, List<String> varied) {
        Map<String, String> texts = new LinkedHashMap<>();
        for (Entry entry : fields.entries("set")) {
            Phrase value = entry.value().phrase(entry.key().quoted());
            during.set(entry.key(), value);
            String text = Spelling.oneLine(value.text());
            boolean number = text.matches("-?[0-9]{1,20}(\\.[0-9]*)?([eE][-+]?[0-9]{1,2})?");
            texts.put(entry.name(), number ? Numbers.typed(Double.parseDouble(text)) : text);
        }
        for (String name : varied) {
            during.setting(name).ifPresent(place -> {
                throw place.fault(
                        Spelling.quoted(name) + " is set for the fit, but it is also "
                                + (names().contains(name) ? "estimated" : "a column of the table"),
                        "this value would never be used; keep one of the two");
            });
        }
        return texts;
    }

    private static Observed observed(Phrase name, YamlNode.Fields parts, Model model, FormulaReader formulas) {
        String what = "the series " + name.quoted();
        boolean integral = parts.get("integral").isPresent();
        if (integral == parts.get("value").isPresent()) {
            throw name.fault(
                    what + " needs either \"value\" or \"integral\"",
                    "those ill on a day are {value: I}, and a day's new cases are {integral: new_infections}");
        }
        Expr formula = formulas.read(model, parts.required(integral ? "integral" : "value", "I"), what, integral);
        boolean cumulative = parts.flag("cumulative", false);
        OptionalDouble over = OptionalDouble.empty();
        if (parts.get("over").isPresent()) {
            YamlNode node = parts.required("over", "7");
            over = OptionalDouble.of(Parser.number(node.phrase("\"over\""), "\"over\""));
            if (!integral || cumulative) {
                throw node.fault(
                        "\"over\" is the window of an integral, and " + what + " is a "
                                + (integral ? "running total" : "value"),
                        "leave it out");
            } else if (over.getAsDouble() <= 0) {
                throw node.fault("\"over\" must be above 0", "");
            }
        }
        Noise noise = noise(parts);
        Expr dispersion = noise.dispersionKey()
                .map(key -> dispersion(parts.required(key, "k"), Spelling.quoted(key), model, formulas))
                .orElse(Expr.constant(1));
        return new Observed(name.text(), formula, integral, cumulative, over, noise, dispersion);
    }

    private static Noise noise(YamlNode.Fields parts) {
        Phrase word = parts.required("noise", "poisson").phrase("\"noise\"");
        if (!NOISES.contains(word.text())) {
            throw word.fault("unknown noise " + word.quoted(), Spelling.hint(word.text(), NOISES));
        }
        Noise noise = Noise.valueOf(word.text().toUpperCase(Locale.ROOT));
        for (String key : List.of("size", "sd")) {
            if (parts.get(key).isPresent() && !noise.dispersionKey().equals(Optional.of(key))) {
                throw parts.required(key, "")
                        .fault(
                                noise.key() + " noise has no " + Spelling.quoted(key),
                                noise.dispersionKey()
                                        .map(own -> "it takes " + Spelling.quoted(own))
                                        .orElse("negative_binomial noise has a \"size\""));
            }
        }
        return noise;
    }

    private static Expr dispersion(YamlNode node, String what, Model model, FormulaReader formulas) {
        Expr formula = formulas.read(model, node, what, false);
        if (formula.op() == Op.CONSTANT && !(formula.value() > 0)) {
            throw node.fault(what + " must be above 0", "");
        }
        return formula;
    }

    private static Dataset dataset(FitData data, int fit, double[] values, List<Map<List<String>, SeriesRows>> series) {
        List<Observation> observations = new ArrayList<>();
        List<String> remarks = new ArrayList<>();
        for (int s = 0; s < series.size(); s++) {
            SeriesRows rows = Objects.requireNonNull(series.get(s).get(data.key(fit)));
            observations.addAll(rows.observations(s));
            rows.remark().ifPresent(remarks::add);
        }
        if (observations.stream().noneMatch(observation -> observation.time() > 0)) {
            throw data.nothingFor(data.labels().isEmpty() ? "to fit" : "in the rows with " + data.describe(fit));
        }
        return new Dataset(Arrays.stream(values).boxed().toList(), observations, remarks);
    }
}
