import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.Sweep;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What dimensions cost, as ratios within one run:
 * {@code java --add-modules jdk.incubator.vector -cp target/episweep.jar bench/DimensionCost.java [start | point]}.
 *
 * <p>{@code start} times whole commands of one run each, and {@code point} takes one thread's processor time with nothing
 * stored. The matrices are made up, dense, and read from files. The exit code is 1 if a ratio misses its target.
 */
public final class DimensionCost {
    private static final String SEIRS = """
            model:
              dimensions:
                age: {from: 1, to: AGES}
              compartments:
                S[age]: N[age]*(1 - 1e-6)
                E[age]: 0
                I[age]: N[age]*1e-6
                R[age]: 0
              infected: [E, I]
              parameters:
                N[age]: 1e7/AGES*(1.5 - age/AGES)
                C[age, age]: {file: contacts-AGES.csv}
                beta: 0.03
                sigma: 1/3
                gamma: 1/5
                omega: 1/180
              flows:
                - S[age] -> E[age]: beta*S[age]*sum(C[age, j]*I[j]/N[j] for j in age)
                - E[age] -> I[age]: sigma*E[age]
                - I[age] -> R[age]: gamma*I[age]
                - R[age] -> S[age]: omega*R[age]
            """;
    private static final String SEIR = SEIRS.replaceAll(" *- R\\[age] -> S.*\n", "");
    private static final String PLACES = SEIR.replaceAll("\\b([SEIR])\\[age]", "$1[age, place]")
            .replace("  compartments:", "    place: {from: 1, to: 20}\n  compartments:")
            .replace("    beta:", "    V[i in place, j in place]: if(i == j, 0.9, 0.02/(1 + abs(i - j)))\n    beta:")
            .replace("I[j]/N[j] for j in age", "V[place, k]*I[j, k]/N[j] for j in age for k in place");
    private static final String SWEEP = "sweep: {beta: {from: 0.02, to: 0.06, points: 6400}}\n";
    private static final int REPEATS = 3;
    private static final int LEAST_BLOCKS = 10;
    private static final double LEAST_NANOSECONDS = 5e9;

    private final Path folder = Files.createTempDirectory("dimension-cost");
    private boolean missed;

    private DimensionCost() throws IOException {}

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> parts = args.length == 0 ? List.of("start", "point") : List.of(args);
        DimensionCost bench = new DimensionCost();
        bench.writeContacts(16);
        bench.writeContacts(85);
        if (parts.contains("start")) {
            bench.starts();
        }
        if (parts.contains("point")) {
            bench.points();
        }
        try (Stream<Path> files = Files.walk(bench.folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
        System.exit(bench.missed ? 1 : 0);
    }

    /** People meet those of their own age most, and those a generation apart next. Contacts are reciprocal. */
    private void writeContacts(int ages) throws IOException {
        StringBuilder text = new StringBuilder();
        for (int row = 1; row <= ages; row++) {
            int own = row;
            text.append(IntStream.rangeClosed(1, ages)
                    .mapToObj(other -> {
                        double years = 85.0 * Math.abs(own - other) / ages;
                        double liking = 4 + 50 * Math.exp(-years / 5) + 10 * Math.exp(-Math.abs(years - 30) / 5);
                        return String.valueOf(liking * (1.5 - (double) other / ages) / ages);
                    })
                    .collect(Collectors.joining(",", "", "\n")));
        }
        Files.writeString(folder.resolve("contacts-" + ages + ".csv"), text);
    }

    private void starts() throws IOException, InterruptedException {
        List<String> models = List.of("model: sir\n", inAges(SEIR, 16), inAges(SEIR, 85));
        double[] best = new double[models.size()];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            for (int k = 0; k < best.length; k++) {
                best[k] = Math.min(best[k], command(models.get(k)));
            }
        }
        ratio("start, 16 ages to sir", best[1], best[0], "s", 1.5);
        ratio("start, 85 ages to sir", best[2], best[0], "s", 3);
        ratio("start, 20 places by 16 ages to sir", command(inAges(PLACES, 16)), best[0], "s", Double.NaN);
    }

    private void points() {
        double small = microseconds(inAges(SEIR, 16), 365);
        ratio("a point, 85 ages to 16", microseconds(inAges(SEIR, 85), 365), small, "us", 30);
        String endemic = inAges(SEIRS, 16);
        double integration = microseconds(endemic.replace("  infected: [E, I]\n", ""), 365);
        ratio("endemic 16 ages, classifying to integrating a year", microseconds(endemic, 0), integration, "us", 1.5);
    }

    private static String inAges(String model, int ages) {
        return model.replace("AGES", String.valueOf(ages));
    }

    /** The seconds that one run of a year takes, from the start of Java to the report. */
    private double command(String model) throws IOException, InterruptedException {
        Path job = Files.writeString(folder.resolve("job.yaml"), model + "time: 365\n");
        String out = Files.createTempDirectory(folder, "out").toString();
        long start = System.nanoTime();
        Process process = new ProcessBuilder("bin/episweep", "run", job.toString(), "--out", out, "--quiet")
                .inheritIO()
                .start();
        if (process.waitFor() != 0) {
            throw new IllegalStateException("the job failed:\n" + model);
        }
        return (System.nanoTime() - start) / 1e9;
    }

    /** The cost of a point in the fastest block, once the compiler has had some seconds. */
    private double microseconds(String model, int time) {
        Job job = Jobs.parse(model + SWEEP + "time: " + time, "job.yaml", folder, List.of());
        Sweep sweep = new Sweep(job);
        int block = 64;
        double best = Double.POSITIVE_INFINITY;
        long begin = processorTime();
        for (int blocks = 0; blocks < LEAST_BLOCKS || processorTime() - begin < LEAST_NANOSECONDS; blocks++) {
            long start = processorTime();
            sweep.compute(sweep.size() / 2, block);
            best = Math.min(best, (processorTime() - start) / 1e3 / block);
        }
        return best;
    }

    private static long processorTime() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    private void ratio(String what, double value, double base, String unit, double target) {
        missed |= value > target * base;
        String aim = Double.isNaN(target) ? "" : " (at most " + target + ")";
        System.out.printf(
                Locale.ROOT, "%s: %.2f %s / %.2f %s = %.2f%s%n", what, value, unit, base, unit, value / base, aim);
    }
}
