package episweep.sweep;

import episweep.analysis.Analyst;
import episweep.analysis.Epidemic;
import episweep.compile.Kernel;
import episweep.solve.Course;
import episweep.solve.Problem;
import episweep.solve.Solution;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/** Prints what each part of a point costs one warm thread, in microseconds of its own time. */
public final class Profile {
    private static final int BLOCK = 4000;
    private static final int ROUNDS = 5;

    private final Subject subject;
    private final int runs;

    private Profile(Subject subject) {
        this.subject = subject;
        runs = subject.starts().size();
    }

    public static void main(String[] args) {
        Profile profile = new Profile(Subject.of(args[0], 1));
        profile.integration("integration, the peers' problem", profile.subject.plain());
        profile.integration("integration, as a job does it", profile.subject.whole());
        Analyst analyst =
                Sweep.analysts(new Epidemic(profile.subject.job().model())).get();
        profile.time(
                "R0, equilibria and eigenvalues",
                "endemic",
                first -> profile.block(first).stream()
                        .mapToInt(start -> analyst.analyse(start.parameters, start.initial)
                                .endemic()
                                .size())
                        .sum());
        Sweep sweep = new Sweep(profile.subject.job());
        profile.time(
                "a whole row in memory",
                "rows",
                first ->
                        sweep.compute(first, profile.block(first).size()).get(0).size());
    }

    private void integration(String part, Problem problem) {
        Integration integration = new OrdinaryIntegration(problem, Kernel.vector());
        time(part, "steps", first -> {
            List<Solution> solutions = integration.solve(block(first));
            return solutions.stream().mapToInt(run -> ((Course) run).steps()).sum();
        });
    }

    private List<Start> block(int first) {
        return subject.starts().subList(first, Math.min(runs, first + BLOCK));
    }

    private void time(String part, String unit, IntToDoubleFunction work) {
        long best = Long.MAX_VALUE;
        double count = 0;
        for (int round = 0; round < ROUNDS; round++) {
            long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            count = 0;
            for (int first = 0; first < runs; first += BLOCK) {
                count += work.applyAsDouble(first);
            }
            best = Math.min(best, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before);
        }
        System.out.printf(
                Locale.ROOT, "%-34s %8.2f us  (%.2f %s a point)%n", part, best / 1e3 / runs, count / runs, unit);
    }
}
