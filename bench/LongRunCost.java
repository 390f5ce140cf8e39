import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.longrun.LongRunAnalyzer;
import episweep.epidemics.longrun.late.LateModels;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.Sweep;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;

/**
 * What {@code long_run_r0} adds to seasonal sweeps of ten periods, in one thread's processor time and with nothing stored:
 * {@code java --add-modules jdk.incubator.vector -cp target/episweep.jar bench/LongRunCost.java}.
 *
 * <p>A block of runs is computed whole, and then its long run alone. The exit code is 1 if that adds more than 30% to
 * the rest in any of the jobs.
 */
public final class LongRunCost {
    private static final double ALLOWED = 0.3;

    /** The first passes over a job leave its code compiled. */
    private static final int PASSES = 5;

    /** One block in every few is timed, evenly over the grid. */
    private static final int BLOCK = 256;

    private static final int SPACING = 8;

    private static final List<String> JOBS = List.of("""
            name: SIRS
            model:
              compartments: {S: 0.999, I: 0.001, R: 0}
              infected: [I]
              parameters: {beta: 0.5, swing: 0.2}
              flows:
                - S -> I: beta*(1 + swing*cos(2*pi*t/365))*S*I
                - I -> R: 0.2*I
                - R -> S: R/365
            sweep: {beta: {from: 0.1, to: 0.8, points: 160}, swing: {from: 0.01, to: 0.3, points: 128}}
            time: 3650
            """, """
            name: SEIRS
            model:
              compartments: {S: 0.999, E: 0, I: 0.001, R: 0}
              infected: [E, I]
              parameters: {beta: 2, swing: 0.5}
              flows:
                - S -> E: beta*(1 + swing*cos(2*pi*t/12))*S*I
                - E -> I: E
                - I -> R: I
                - R -> S: 0.2*R
            sweep: {beta: {from: 0.5, to: 4, points: 160}, swing: {from: 0.01, to: 1, points: 128}}
            time: 120
            """, """
            name: measles
            model:
              compartments: {S: 0.0635, E: 5.2e-4, I: 1.9e-4}
              infected: [E, I]
              parameters: {beta: 1575, swing: 0.05}
              flows:
                - -> S: 0.02
                - S -> E: beta*(1 + swing*cos(2*pi*t))*S*I
                - E -> I: 35.84*E
                - I ->: 100.02*I
                - S ->: 0.02*S
                - E ->: 0.02*E
            sweep: {beta: {from: 1000, to: 2000, points: 160}, swing: {from: 0.01, to: 0.3, points: 128}}
            time: 10
            """);

    private LongRunCost() {}

    public static void main(String[] args) {
        double worst = 0;
        for (String text : JOBS) {
            worst = Math.max(worst, addedShare(Jobs.parse(text, "bench.yaml", Path.of("."), List.of())));
        }
        System.exit(worst > ALLOWED ? 1 : 0);
    }

    private static double addedShare(Job job) {
        Sweep sweep = new Sweep(job);
        Parameterization parameterization = new Parameterization(job.experiment());
        LongRunAnalyzer analyzer = new LongRunAnalyzer(
                new LateModels(job.model(), job.design().names(), job.time()),
                job.experiment().tolerance().relative(),
                sweep.size());
        double whole = 0;
        double longRun = 0;
        for (int pass = 0; pass < PASSES; pass++) {
            whole = 0;
            longRun = 0;
            for (long first = 0; first < sweep.size(); first += SPACING * BLOCK) {
                long start = first;
                List<ParameterPoint> points = LongStream.range(first, first + BLOCK)
                        .mapToObj(run ->
                                parameterization.at(job.design().point(run).values()))
                        .toList();
                whole += microseconds(() -> sweep.compute(start, BLOCK)) * SPACING / sweep.size();
                longRun += microseconds(() -> analyzer.analyse(points)) * SPACING / sweep.size();
            }
        }
        double share = longRun / (whole - longRun);
        System.out.printf(
                Locale.ROOT,
                "%-8s a run takes %.1f microseconds and its long run %.1f: it adds %.0f%%%n",
                job.name(),
                whole - longRun,
                longRun,
                100 * share);
        return share;
    }

    private static double microseconds(Runnable work) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        work.run();
        return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e3;
    }
}
