package episweep.sweep;

import episweep.analysis.Epidemic;
import episweep.expression.Expr;
import episweep.job.Job;
import episweep.job.Jobs;
import episweep.solve.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A benchmark's job, and the start of each of its runs. */
record Subject(Job job, Formulation formulation, List<Start> starts) {
    /** Takes every {@code stride}th run. */
    static Subject of(String file, int stride) {
        Job job = Jobs.read(Path.of(file), List.of());
        List<String> varied = job.design().names();
        Setup setup = new Setup(job.model(), varied, job.tolerance().absolute(), job.extinction());
        List<Start> starts = new ArrayList<>();
        double[] values = new double[varied.size()];
        for (long run = 0; run < job.design().size(); run += stride) {
            job.design().values(run, values);
            starts.add(setup.at(values));
        }
        return new Subject(job, new Formulation(job.model(), varied, List.of()), starts);
    }

    int size() {
        return job.model().compartments().size();
    }

    /** What the peers solve: the compartments alone, of either sign, each to the same absolute tolerance. */
    Problem plain() {
        List<Expr> none = Collections.nCopies(size(), Expr.ZERO);
        Problem usual = formulation.problem(
                none, List.of(), List.of(), job.time(), job.tolerance().relative(), List.of());
        return new Problem(
                usual.variables().stream()
                        .map(variable -> new Problem.Variable(variable.symbol(), variable.rate(), true, Expr.ZERO))
                        .toList(),
                usual.parameters(),
                List.of(),
                List.of(),
                List.of(),
                usual.end(),
                usual.relativeTolerance(),
                usual.absoluteTolerance(),
                List.of());
    }

    /** What a job solves: the peak and the total infections too, and the infected to a relative tolerance. */
    Problem whole() {
        return new Measures(job, formulation, Optional.of(new Epidemic(job.model()))).problem;
    }
}
