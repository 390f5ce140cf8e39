package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.numerics.compile.Kernel;
import episweep.numerics.integrate.solver.Integrators;
import episweep.sweep.table.Rows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A row depends on its point alone: not on the kernel, the block or its neighbours in the lanes. */
class SameBytesTest {
    private static final String MERS = """
            model: mers
            sweep: {beta: {from: 0.05, to: 9, points: 11}, rho: [0, 0.5, 1], u1: [0, 0.7]}
            time: 365
            """;

    /** Forced, with every function, events, and among its points stiff and failing ones. */
    private static final String AWKWARD = """
            model:
              compartments: {S: 0.9, E: 0, I: 0.1}
              infected: [E, I]
              parameters: {beta: 1, days: 1, drain: 0}
              define: {season: 1 + 0.3*cos(t) + 0.1*sin(2*t) + 0.1*tanh(t - 5)}
              flows:
                - S -> E: beta*season*exp(-I)*S^0.9*min(I, 0.3)
                - E -> I: E/days
                - I -> S: 0.2*I*log(3 + sqrt(S)) + abs(drain)
              events: [{every: 3, set: {beta: 0.9*beta}}, {when: I > 0.3, set: {S: S/2}}]
            sweep: {beta: {from: 0.1, to: 3, points: 6}, days: [1, 1e-7, 0], drain: [0, 0.1]}
            time: 10
            """;

    /** Some of its runs are made again more tightly, and some lose their infected to underflow and are followed. */
    private static final String LONG = """
            model:
              compartments: {S: 0.06, I: 1e-4}
              infected: [I]
              parameters: {beta: 1800, swing: 0}
              flows: [-> S: 0.02, S -> I: beta*(1 + swing*cos(2*pi*t))*S*I, I ->: 100.02*I, S ->: 0.02*S]
            sweep: {beta: [100, 900, 1800], swing: [0, 0.05, 0.2]}
            time: 12
            """;

    @AfterEach
    void forgetKernel() {
        System.clearProperty("episweep.kernel");
    }

    @ParameterizedTest
    @ValueSource(strings = {MERS, AWKWARD, LONG})
    void vectorBlocksGiveTheCellsOfScalarRuns(String text) {
        Job job = Jobs.parse(text, "test.yaml", Path.of("."), List.of());
        System.setProperty("episweep.kernel", "vector");
        assertThat(Integrators.kernel(1)).isNotEqualTo(Kernel.SCALAR);
        List<String> together = cells(Swept.of(job).results());
        System.setProperty("episweep.kernel", "scalar");
        Sweep sweep = new Sweep(job);
        List<String> apart = new ArrayList<>();
        for (long run = 0; run < sweep.size(); run++) {
            apart.addAll(cells(sweep.compute(run, 1).get(0)));
        }
        assertThat(together).isEqualTo(apart);
    }

    private static List<String> cells(Rows rows) {
        List<String> cells = new ArrayList<>();
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < rows.table().columns().size(); column++) {
                cells.add(Swept.text(rows, row, column));
            }
        }
        return cells;
    }
}
