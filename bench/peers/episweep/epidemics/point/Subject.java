package episweep.epidemics.point;

import episweep.epidemics.dynamics.CompiledEpidemic;
import episweep.epidemics.dynamics.OdeFormulation;
import episweep.epidemics.dynamics.ParameterPoint;
import episweep.epidemics.dynamics.Parameterization;
import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Expr;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.numerics.integrate.Observables;
import episweep.numerics.integrate.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** A benchmark's job, and the start of each of its runs. */
record Subject(Job job, OdeFormulation formulation, List<ParameterPoint> starts) {
    /** Takes every {@code stride}th run. */
    static Subject of(String file, int stride) {
        Job job = Jobs.read(Path.of(file), List.of());
        List<String> varied = job.design().names();
        Parameterization setup = new Parameterization(job.experiment());
        List<ParameterPoint> starts = new ArrayList<>();
        double[] values = new double[varied.size()];
        for (long run = 0; run < job.design().size(); run += stride) {
            job.design().values(run, values);
            starts.add(setup.at(values));
        }
        return new Subject(job, new OdeFormulation(job.experiment(), Optional.empty()), starts);
    }

    int size() {
        return job.model().compartments().size();
    }

    /** What the peers solve: the compartments alone, of either sign, each to the same absolute tolerance. */
    Problem plain() {
        List<Expr> none = Collections.nCopies(size(), Expr.ZERO);
        Observables state = new Observables(job.model().state(), List.of());
        Problem usual = formulation.problem(
                none, state, job.time(), job.experiment().tolerance().relative());
        List<Problem.Variable> signed = usual.variables().stream()
                .map(variable -> new Problem.Variable(variable.symbol(), variable.rate()))
                .toList();
        return usual.with(signed, usual.parameters(), List.of());
    }

    /** What a job solves: the peak and the total infections too, and the infected to a relative tolerance. */
    Problem whole() {
        Optional<CompiledEpidemic> dynamics = Optional.of(CompiledEpidemic.of(new Epidemic(job.model())));
        return new Measurements(job.experiment(), formulation, dynamics).problem;
    }
}
