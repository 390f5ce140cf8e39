import episweep.cli.Main;
import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult;
import episweep.input.expression.Expr;
import episweep.input.job.Jobs;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Models;
import episweep.input.model.Settings;
import episweep.input.sbml.SbmlModel;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.YamlText;
import episweep.output.csv.Csv;
import episweep.sweep.Sweep;
import episweep.sweep.table.Rows;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Checks every SBML file below a folder: {@code java -cp target/episweep.jar bench/Sbml.java FOLDER}.
 *
 * <p>N.xml with N.txt and N.csv beside it is a case of the SBML Test Suite, and is held to its answer. A stochastic
 * case is run with 10,000 replicates by each method. Any other file is taken as an epidemic model, whose R0 is held to
 * the fate of a small seed. Without chance, the imported model file must give the same digits as the XML.
 * The exit code is 1 if a number is wrong or a run fails.
 */
public final class Sbml {
    /** The seed's share of the population, and the factor by which it must grow or shrink to have a fate. */
    private static final double SEED = 1e-9;

    private static final double DECISIVE = 1e3;

    private static final int REPLICATES = 10_000;

    /**
     * A stochastic case's ranges are missed at some times by chance, and a miss lasts, since neighbouring times are
     * correlated. As the suite advises, a case that misses is run again with another seed. A bias would miss every time.
     */
    private static final int SEEDS = 3;

    private static final Pattern R0 = Pattern.compile("\"r0\": ([-+.\\dE]+)");

    private enum Verdict {
        PASSED,
        REFUSED,
        FAILED,
        WRONG
    }

    private record Finding(Verdict verdict, String detail) {}

    private record Reply(int exit, String out, String err) {
        static Reply to(List<String> args) {
            StringWriter out = new StringWriter();
            StringWriter err = new StringWriter();
            int exit = Main.execute(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
            return new Reply(
                    exit, out.toString(), err.toString().lines().findFirst().orElse(""));
        }

        Finding fault() {
            return new Finding(exit == 2 ? Verdict.REFUSED : Verdict.FAILED, err);
        }
    }

    private final Path xml;
    private final Path yaml;
    private final SbmlModel sbml;
    private final List<String> infected;

    private Sbml(Path xml, Path yaml) throws IOException {
        this.xml = xml;
        this.yaml = yaml;
        sbml = SbmlModel.read(xml);
        infected = sbml.proposedInfected(model -> PointEvaluator.of(Experiment.of(model, List.of()), 1));
        Files.writeString(yaml, Reply.to(List.of("import", xml.toString())).out());
    }

    public static void main(String[] args) throws IOException {
        if (args.length != 1 || !Files.isDirectory(Path.of(args[0]))) {
            System.err.println("usage: java -cp target/episweep.jar bench/Sbml.java FOLDER");
            System.exit(2);
        }
        Map<Verdict, Integer> cases = new EnumMap<>(Verdict.class);
        Map<Verdict, Integer> epidemics = new EnumMap<>(Verdict.class);
        Path yaml = Files.createTempFile("imported", ".yaml");
        yaml.toFile().deleteOnExit();
        boolean sound = true;
        for (Path xml : models(Path.of(args[0]))) {
            boolean answered = Files.exists(beside(xml, ".txt"));
            Finding finding;
            try {
                finding = answered ? new Sbml(xml, yaml).timeCourse() : new Sbml(xml, yaml).epidemic();
            } catch (InputException e) {
                finding = new Finding(
                        Verdict.REFUSED, e.getMessage().lines().findFirst().orElse(""));
            }
            (answered ? cases : epidemics).merge(finding.verdict(), 1, Integer::sum);
            sound &= finding.verdict() == Verdict.PASSED || finding.verdict() == Verdict.REFUSED;
            if (!finding.detail().isEmpty()) {
                System.out.println(xml.getFileName() + " " + finding.verdict() + ": " + finding.detail());
            }
        }
        System.out.println("test suite cases: " + cases + "\nepidemic models: " + epidemics);
        System.exit(sound ? 0 : 1);
    }

    private static List<Path> models(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".xml"))
                    .sorted()
                    .toList();
        }
    }

    private static Path beside(Path xml, String extension) {
        return Path.of(xml.toString().replaceFirst("\\.xml$", extension));
    }

    private Finding timeCourse() throws IOException {
        Properties settings = new Properties();
        try (Reader reader = Files.newBufferedReader(beside(xml, ".txt"))) {
            settings.load(reader);
        }
        List<String> concentrations = names(settings, "concentration");
        List<String> columns = names(settings, "variables").stream()
                .map(name -> concentrations.contains(name) ? "[" + name + "]" : name)
                .toList();
        String time = settings.getProperty("duration").strip();
        String every = time + "/" + settings.getProperty("steps").strip();
        String list = String.join(",", columns);
        if (settings.containsKey("meanRange")) {
            return stochastic(List.of("--time", time, "--every", every, "--columns", list), settings);
        }
        Reply direct = simulate(xml, "--time", time, "--every", every, "--columns", list);
        if (direct.exit() != 0) {
            return direct.fault();
        }
        String miss = firstMiss(table(direct.out()), table(Files.readString(beside(xml, ".csv"))), columns, settings);
        if (!miss.isEmpty()) {
            return new Finding(Verdict.WRONG, miss);
        }
        String formulas = sbml.withConcentrations(list, Location.of(xml.toString()));
        return same(direct, simulate(yaml, "--time", time, "--every", every, "--columns", formulas));
    }

    private Finding stochastic(List<String> options, Properties settings) throws IOException {
        String answer = Files.readString(beside(xml, ".csv"));
        List<String> repeats = new ArrayList<>();
        for (String method : List.of("exact", "leap")) {
            for (int seed = 1; ; seed++) {
                List<String> args = new ArrayList<>(options);
                args.addAll(List.of("--replicates", "" + REPLICATES, "--seed", "" + seed, "--method", method));
                Reply reply = simulate(xml, args.toArray(String[]::new));
                if (reply.exit() != 0) {
                    return reply.fault();
                }
                List<String> misses = misses(table(reply.out()), answer, names(settings, "variables"), settings);
                if (misses.isEmpty()) {
                    break;
                }
                repeats.add(
                        method + " with seed " + seed + " misses " + misses.size() + " times, first " + misses.get(0));
                if (seed == SEEDS) {
                    return new Finding(Verdict.WRONG, String.join("; ", repeats));
                }
            }
        }
        return new Finding(Verdict.PASSED, String.join("; ", repeats));
    }

    /** Where the scaled errors of a mean or a variance lie outside their ranges (Evans, Gillespie and Wilkinson, 2008). */
    private static List<String> misses(double[][] got, String answer, List<String> species, Properties settings) {
        List<String> header = Stream.of(answer.lines().findFirst().orElseThrow().split(",", -1))
                .map(String::strip)
                .toList();
        double[][] expected = table(answer);
        if (got.length != REPLICATES * expected.length) {
            return List.of(got.length + " rows");
        }
        List<String> misses = new ArrayList<>();
        for (int row = 0; row < expected.length; row++) {
            for (int c = 0; c < species.size(); c++) {
                double mean = expected[row][header.indexOf(species.get(c) + "-mean")];
                double sd = expected[row][header.indexOf(species.get(c) + "-sd")];
                double sum = 0;
                double squares = 0;
                for (int k = row; k < got.length; k += expected.length) {
                    double gap = got[k][c + 2] - mean;
                    sum += gap;
                    squares += gap * gap;
                }
                double z = sum / Math.sqrt(REPLICATES) / sd;
                double y = Math.sqrt(REPLICATES / 2.0) * (squares / REPLICATES / (sd * sd) - 1);
                boolean within = sd == 0
                        ? squares == 0
                        : Math.abs(z) < upperEnd(settings, "meanRange") && Math.abs(y) < upperEnd(settings, "sdRange");
                if (!within) {
                    misses.add(String.format(
                            Locale.ROOT, "%s at %s with %.2f and %.2f", species.get(c), expected[row][0], z, y));
                }
            }
        }
        return misses;
    }

    /** Of a range such as (-3, 3). */
    private static double upperEnd(Properties settings, String key) {
        return Double.parseDouble(settings.getProperty(key).replaceAll(".*,|\\)", ""));
    }

    private Finding epidemic() {
        Reply direct = simulate(xml, "--time", "365");
        Finding course = direct.exit() == 0 ? same(direct, simulate(yaml, "--time", "365")) : direct.fault();
        if (course.verdict() != Verdict.PASSED) {
            return course;
        } else if (infected.isEmpty()) {
            return new Finding(Verdict.PASSED, "simulated; it has no transmission");
        }
        Rows row = analysed("{file: " + YamlText.item(xml.toString()) + ", infected: " + YamlText.list(infected) + "}");
        if (!Arrays.equals(Csv.lines(row), Csv.lines(analysed(YamlText.value(yaml.toString()))))) {
            return new Finding(Verdict.WRONG, "the imported model gives another row of results");
        }
        double r0 = row.number(0, row.table().indexOf("r0"));
        if (Double.isNaN(r0)) {
            return new Finding(
                    Verdict.PASSED, "simulated; " + row.text(0, row.table().indexOf("note")));
        }
        Reply analysis =
                Reply.to(List.of("analyze", xml.toString(), "--infected", String.join(",", infected), "--json"));
        Matcher stated = R0.matcher(analysis.out());
        if (!stated.find() || Math.abs(Double.parseDouble(stated.group(1)) - r0) > 1e-9 * r0) {
            return new Finding(Verdict.WRONG, "analyze does not give the sweep's R0 of " + r0 + " " + analysis.err());
        }
        String fate = fateOfSeed(row);
        return new Finding(
                fate.equals(r0 > 1 ? "grows" : "dies out") ? Verdict.PASSED : Verdict.WRONG,
                String.format(Locale.ROOT, "R0 is %.5g, and a seed %s", r0, fate));
    }

    /** The infected are integrated to a relative tolerance, so the XML must be told of them as the import was. */
    private Reply simulate(Path model, String... options) {
        List<String> args = new ArrayList<>(List.of("simulate", model.toString()));
        args.addAll(List.of(options));
        if (model.equals(xml) && !infected.isEmpty()) {
            args.addAll(List.of("--infected", String.join(",", infected)));
        }
        return Reply.to(args);
    }

    private static Finding same(Reply direct, Reply imported) {
        if (imported.exit() != 0) {
            return new Finding(Verdict.FAILED, "once imported: " + imported.err());
        }
        return Arrays.deepEquals(table(direct.out()), table(imported.out()))
                ? new Finding(Verdict.PASSED, "")
                : new Finding(Verdict.WRONG, "the imported model gives other numbers");
    }

    private static Rows analysed(String model) {
        String job = "model: " + model + "\ntime: 365\n";
        return new Sweep(Jobs.parse(job, "job.yaml", Path.of(""), List.of()))
                .compute(0, 1)
                .get(0);
    }

    /** Seeds the disease-free equilibrium. The events are left out, because R0 describes the model before them. */
    private String fateOfSeed(Rows row) {
        Model whole = Models.withInfected(sbml.model(), infected);
        List<String> names = whole.compartmentNames();
        double[] start = names.stream()
                .mapToDouble(name -> row.number(0, row.table().indexOf("dfe_" + name)))
                .toArray();
        double seed = SEED * Arrays.stream(start).sum();
        List<String> sets = names.stream()
                .map(name ->
                        name + "=" + (infected.contains(name) ? seed / infected.size() : start[names.indexOf(name)]))
                .toList();
        Model calm = new Model(
                whole.heading(),
                whole.compartments(),
                whole.parameters(),
                whole.definitions(),
                whole.flows(),
                whole.equations(),
                List.of(),
                whole.infection());
        Model seeded = Settings.apply(calm, sets);
        List<Expr> total = List.of(Expr.sum(infected.stream().map(Expr::symbol).toList()));
        for (double time = 1e-2; time < 1e8; time *= 10) {
            for (PointResult.Snapshot snapshot : PointEvaluator.simulate(
                            seeded, Experiment.Sampling.every(time / 100, time, total))
                    .trajectory()) {
                double ratio = snapshot.readings()[0] / seed;
                if (ratio > DECISIVE || ratio < 1 / DECISIVE) {
                    return ratio > 1 ? "grows" : "dies out";
                }
            }
        }
        return "neither grows nor dies out";
    }

    private static String firstMiss(double[][] got, double[][] expected, List<String> columns, Properties settings) {
        if (got.length != expected.length) {
            return got.length + " rows, not " + expected.length;
        }
        double absolute = Double.parseDouble(settings.getProperty("absolute"));
        double relative = Double.parseDouble(settings.getProperty("relative"));
        for (int row = 0; row < got.length; row++) {
            for (int c = 0; c <= columns.size(); c++) {
                double want = expected[row][c];
                boolean close = Double.isNaN(want)
                        ? Double.isNaN(got[row][c])
                        : Math.abs(got[row][c] - want) <= absolute + relative * Math.abs(want);
                if (!close) {
                    return (c == 0 ? "t" : columns.get(c - 1)) + " at " + got[row][0] + " is " + got[row][c] + ", not "
                            + want;
                }
            }
        }
        return "";
    }

    private static List<String> names(Properties settings, String key) {
        return Stream.of(settings.getProperty(key, "").split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** A value that is not finite is NaN here, because episweep prints an empty cell for all three. */
    private static double[][] table(String csv) {
        return csv.lines()
                .skip(1)
                .filter(line -> !line.isBlank())
                .map(line -> Stream.of(line.split(",", -1))
                        .mapToDouble(
                                cell -> cell.strip().matches("(?i)|nan|-?inf") ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
                .toArray(double[][]::new);
    }
}
