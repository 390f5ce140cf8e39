package episweep.sweep;

import episweep.analysis.Epidemic;
import episweep.job.Job;
import episweep.table.Rows;
import episweep.table.Table;
import java.util.List;
import java.util.Optional;

/** Runs of a job that has no control, made again as its sweep made them, to see their course. */
public final class Rerun {
    private final Job job;
    private final List<Double> times;
    private final Setup setup;
    private final Integration integration;
    private final Table table;

    /** The times ascend from 0 to the job's time. */
    public Rerun(Job job, List<Double> times) {
        this.job = job;
        this.times = times;
        List<String> varied = job.design().names();
        setup = new Setup(job.model(), varied, job.tolerance().absolute(), job.extinction());
        Optional<Epidemic> epidemic = job.model().infection().infected().isEmpty()
                ? Optional.empty()
                : Optional.of(Epidemic.of(job.model(), varied));
        Measures measures = new Measures(job, new Formulation(job.model(), varied, List.of()), epidemic);
        integration = Methods.integration(measures.problem.sampledAt(times), measures.delays, 1);
        table = ResultColumns.timeCourse("trajectories", job.model().compartmentNames());
    }

    /** The run's number, the time and the compartments, at each time that it reaches. Runs count from 0 here. */
    public Rows course(long index) {
        double[] values = new double[job.design().names().size()];
        job.design().values(index, values);
        Start start = setup.at(values);
        List<double[]> samples =
                start.fault.isEmpty() ? integration.solve(List.of(start)).get(0).samples() : List.of();
        Rows rows = new Rows(table, samples.size());
        int size = job.model().compartments().size();
        for (int k = 0; k < samples.size(); k++) {
            Cells cells = new Cells(rows, k, 0).add((double) (index + 1)).add(times.get(k));
            for (int i = 0; i < size; i++) {
                cells.add(samples.get(k)[i]);
            }
        }
        return rows;
    }
}
