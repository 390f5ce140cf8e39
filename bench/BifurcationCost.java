import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.sweep.BifurcationTable;
import episweep.sweep.Sweep;
import episweep.sweep.table.Computation;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * What the bifurcation table adds to the million-point job, in one thread's processor time and with nothing stored:
 * {@code java --add-modules jdk.incubator.vector -cp target/episweep.jar bench/BifurcationCost.java [SIDE]}.
 *
 * <p>The grid has 100 betas on each of SIDE² lines, and SIDE is 100 by default. The exit code is 1 if the table adds
 * more than a quarter.
 */
public final class BifurcationCost {
    private static final String JOB = """
            model: mers
            set: {delta: 0.2, S1: 0.9, S2: 0, E: 0.05, I1: 0.05, I2: 0}
            sweep:
              beta: {from: 0.05, to: 2, points: 100}
              rho: {from: 0, to: 0.95, points: SIDE}
              u1: {from: 0, to: 1, points: SIDE}
            time: 365
            """;

    private BifurcationCost() {}

    public static void main(String[] args) {
        String text = JOB.replace("SIDE", args.length > 0 ? args[0] : "100");
        Job job = Jobs.parse(text, "mers.yaml", Path.of("."), List.of());
        BifurcationTable table = new BifurcationTable(job, System.err::println);
        double runs = seconds(new Sweep(job));
        double lines = seconds(table);
        System.out.printf(
                Locale.ROOT,
                "runs %.2f s, table %.2f s (%.0f microseconds a line): it adds %.0f%%%n",
                runs,
                lines,
                1e6 * lines / table.size(),
                100 * lines / runs);
        System.exit(lines > runs / 4 ? 1 : 0);
    }

    private static double seconds(Computation computation) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        int block = computation.largestBlock();
        for (long first = 0; first < computation.size(); first += block) {
            computation.compute(first, (int) Math.min(block, computation.size() - first));
        }
        return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
    }
}
