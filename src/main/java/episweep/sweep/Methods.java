package episweep.sweep;

import episweep.analysis.Epidemic;
import episweep.analysis.JacobianSpectrum;
import episweep.analysis.Spectrum;
import episweep.compile.Kernel;
import episweep.delay.DelaySpectrum;
import episweep.delay.Linearisation;
import episweep.job.Job;
import episweep.model.Structure;
import episweep.solve.DelaySolver;
import episweep.solve.Delays;
import episweep.solve.Problem;
import episweep.solve.Sliding;
import java.util.function.Supplier;

/** Chooses the numerical methods that a model needs. */
public final class Methods {
    /** Vector code is slow until it is compiled, which fewer runs than this do not repay. */
    private static final long RUNS_FOR_VECTORS = 20_000;

    private Methods() {}

    /** Makes, for each thread, what judges the stability of an epidemic's equilibria. */
    public static Supplier<Spectrum> spectra(Epidemic epidemic) {
        if (!Structure.delays(epidemic.model()).isEmpty()) {
            Linearisation linearisation = new Linearisation(epidemic.model());
            return () -> new DelaySpectrum(linearisation);
        }
        int size = epidemic.model().compartments().size();
        return () -> new JacobianSpectrum(size);
    }

    static Integration integration(Job job, Formulation formulation, Measures measures) {
        if (job.control().isPresent()) {
            return new ControlledIntegration(job, formulation, measures);
        }
        return integration(measures.problem, measures.delays, job.design().size());
    }

    static Integration integration(Problem problem, Delays delays, long runs) {
        if (!delays.isEmpty()) {
            return new DelayIntegration(new DelaySolver(problem, delays));
        }
        return Sliding.isPossible(problem)
                ? new SwitchedIntegration(problem, kernel(runs))
                : new OrdinaryIntegration(problem, kernel(runs));
    }

    /** Every kernel gives the same bytes, so the property {@code episweep.kernel} changes only the speed. */
    static Kernel kernel(long runs) {
        return switch (System.getProperty("episweep.kernel", "auto")) {
            case "scalar" -> Kernel.SCALAR;
            case "vector" -> Kernel.vector();
            default -> runs < RUNS_FOR_VECTORS ? Kernel.SCALAR : Kernel.vector();
        };
    }
}
