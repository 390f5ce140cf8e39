import episweep.input.job.Jobs;
import episweep.sweep.Sweep;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What outputs, series and solve cost, as ratios to a plain run of an SIRS model within one process:
 * {@code java --add-modules jdk.incubator.vector -cp target/episweep.jar bench/QuestionCost.java}.
 *
 * <p>Each figure is the least of some repeats of one thread's processor time, with nothing stored.
 */
public final class QuestionCost {
    private static final String JOB = """
            model:
              compartments: {S: 99990, I: 10, R: 0}
              infected: [I]
              parameters: {beta: 0.4, gamma: 0.2, omega: 0.004, u: 0}
              series: {f: SERIES}
              flows: [S -> I: (1 - u)*f*beta*S*I/1e5, I -> R: gamma*I, R -> S: omega*R]
            sweep: {beta: {from: 0.3, to: 0.6, points: 100000}}
            time: 365
            """;
    private static final int REPEATS = 10;
    private static final long NANOSECONDS_A_REPEAT = 150_000_000;
    private static final int BLOCK = 256;

    private QuestionCost() {}

    public static void main(String[] args) {
        String plain = JOB.replace("SERIES", "{times: [0], values: [1]}");
        Map<String, String> jobs = new LinkedHashMap<>();
        jobs.put("plain", plain);
        jobs.put(
                "lowest, value and first_time",
                plain + "outputs: {a: {lowest: S}, b: {value: I, at: 30}, c: {first_time: I > 1000}}");
        jobs.put("a first_time that never comes", plain + "outputs: {c: {first_time: I > 1e5}}");
        jobs.put("first_time of r_effective", plain + "outputs: {c: {first_time: r_effective < 1}}");
        jobs.put("solve for r0", plain + "solve: {vary: u, between: [0, 1], so_that: r0 = 1.2}");
        jobs.put(
                "solve for peak_infected",
                plain + "solve: {vary: u, between: [0, 0.6], so_that: peak_infected = 5000}");
        jobs.put("a series of 365 points", JOB.replace("SERIES", series(365)));
        jobs.put("a series of 3,650 points", JOB.replace("SERIES", series(3650)));
        Map<String, Sweep> sweeps = new LinkedHashMap<>();
        jobs.forEach((name, job) -> sweeps.put(name, new Sweep(Jobs.parse(job, "cost.yaml", Path.of("."), List.of()))));
        Map<String, Double> least = new LinkedHashMap<>();
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            sweeps.forEach((name, sweep) -> least.merge(name, microsecondsARun(sweep), Math::min));
        }
        least.forEach((name, cost) -> System.out.printf(
                Locale.ROOT,
                "%-32s %9.1f microseconds a run %7.1f times plain%n",
                name,
                cost,
                cost / least.get("plain")));
    }

    private static String series(int points) {
        return "{interpolation: linear, times: "
                + IntStream.range(0, points).mapToObj(k -> 365.0 * k / points).toList() + ", values: "
                + IntStream.range(0, points).mapToObj(k -> 1 + 0.1 * (k % 3)).toList() + "}";
    }

    private static double microsecondsARun(Sweep sweep) {
        long began = now();
        long runs = 0;
        for (; now() - began < NANOSECONDS_A_REPEAT; runs += BLOCK) {
            sweep.compute((sweep.size() / 2 + runs * 37) % (sweep.size() - BLOCK), BLOCK);
        }
        return (now() - began) / 1e3 / runs;
    }

    private static long now() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
