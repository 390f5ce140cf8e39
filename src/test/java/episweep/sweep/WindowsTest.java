package episweep.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import episweep.epidemics.point.PointEvaluator;
import episweep.epidemics.point.PointResult.Snapshot;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.input.model.BuiltInName;
import episweep.input.model.Experiment.Sampling;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class WindowsTest {
    /** I = 1e6·exp(−t/2), so the last window holds 1e-43 of the first. */
    @Test
    void aLateWindowKeepsItsDigits() {
        Job job = Jobs.parse("""
                model:
                  compartments: {S: 1, I: 1e6}
                  infected: [I]
                  flows: [-> I: 0.5*S*I, I ->: I]
                  new_infections: {I: 0.5*S*I}
                time: 200
                """, "test.yaml", Path.of("."), List.of());
        Sampling sampling = new Sampling(
                Sampling.every(1, 200, List.of()).times(), List.of(), List.of(BuiltInName.NEW_INFECTIONS.symbol()));
        List<Snapshot> rows = PointEvaluator.integrating(job.experiment().with(sampling), 1)
                .evaluate()
                .trajectory();
        assertThat(rows).hasSize(201);
        assertThat(rows.get(0).readings()[0]).isNaN();
        for (Snapshot row : rows.subList(1, rows.size())) {
            double exact = 1e6 * (Math.exp(-(row.time() - 1) / 2) - Math.exp(-row.time() / 2));
            assertThat(row.readings()[0]).isCloseTo(exact, withinPercentage(0.01));
        }
    }
}
