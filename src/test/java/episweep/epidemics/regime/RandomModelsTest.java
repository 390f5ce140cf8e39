package episweep.epidemics.regime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.input.expression.Expr;
import episweep.input.job.Job;
import episweep.input.job.Jobs;
import episweep.numerics.compile.Formulas;
import episweep.sweep.Swept;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold for any compartment model. */
class RandomModelsTest {
    private static final double END = 10;

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("seeds", 60));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theRowsOfARandomModelAreConsistent(long seed) {
        RandomModel model = RandomModel.of(seed);
        Job job = job(model, true);
        Swept swept = Swept.of(job);
        Swept byEquations = Swept.of(job(model, false));
        Formulas rates =
                new Formulas(job.model().rates(), job.model().state(), List.of(Expr.symbol("N"), Expr.symbol("beta")));
        for (int run = 1; run <= swept.size(); run++) {
            String context = "seed " + seed + " run " + run + " " + swept.text(run, "note");
            double[] parameters = {model.size(), swept.number(run, "beta")};
            double r0 = swept.number(run, "r0");
            assertThat(swept.text(run, "regime")).as(context).isNotEqualTo("unknown");
            assertThat(swept.number(run, "dfe_growth") > 0).as(context).isEqualTo(r0 > 1);
            // The equilibria's indices add up to that of the whole region.
            assertThat(swept.number(run, "endemic_count") % 2).as(context).isEqualTo(r0 > 1 ? 1 : 0);
            assertThat(byEquations.number(run, "r0")).as(context).isCloseTo(r0, within(1e-11 * r0));
            assertThat(byEquations.text(run, "regime")).as(context).isEqualTo(swept.text(run, "regime"));

            for (String kind : r0 > 1 ? List.of("dfe_", "endemic_") : List.of("dfe_")) {
                double[] state = state(swept, run, kind, model);
                assertThat(Arrays.stream(state).min().orElseThrow()).as(context).isNotNegative();
                assertThat(rates.evaluate(0, state, parameters))
                        .as(context)
                        .containsExactly(new double[state.length], within(1e-12 * model.size()));
            }
            for (String kind : model.closed() ? List.of("dfe_", "final_") : List.<String>of()) {
                assertThat(Arrays.stream(state(swept, run, kind, model)).sum())
                        .as(context)
                        .isCloseTo(model.size(), within(1e-8 * model.size()));
            }
            assertThat(state(swept, run, "final_", model))
                    .as(context)
                    .containsExactly(integrate(model, rates, parameters), within(1e-5 * model.size()));
        }
    }

    /** The curve that the search follows has sharp corners where one class of susceptibles is nearly empty. */
    @Test
    void aModelWithEveryFeedbackHasAnOddNumberOfEquilibriaAboveTheThreshold() {
        Swept swept = Swept.of("""
                model: src/test/resources/episweep/bifurcation/zoo.yaml
                sample:
                  points: %d
                  vary:
                    beta: {loguniform: [0.1, 10]}
                    mu: {loguniform: [1e-4, 0.1]}
                    v: {loguniform: [0.01, 100]}
                    phi: {loguniform: [1e-7, 1]}
                    sigma: {loguniform: [0.001, 1]}
                    p: {loguniform: [0.01, 10]}
                    k: {loguniform: [0.01, 100]}
                    r: {loguniform: [0.01, 10]}
                    a: {loguniform: [1, 1e4]}
                    w: {loguniform: [1e-4, 1]}
                time: 0
                """.formatted(50 * seeds().count()));
        for (int run = 1; run <= swept.size(); run++) {
            assertThat(swept.number(run, "endemic_count") % 2)
                    .as("run %d %s", run, swept.text(run, "note"))
                    .isEqualTo(swept.number(run, "r0") > 1 ? 1 : 0);
        }
    }

    private static Job job(RandomModel model, boolean byFlows) {
        String text = "sweep: {beta: {from: 0.3, to: 3000, points: 5, scale: log}}\ntime: " + (byFlows ? END : 0)
                + "\nmodel:\n" + model.text(byFlows).indent(2);
        return Jobs.parse(text, "random.yaml", Path.of("."), List.of());
    }

    private static double[] state(Swept swept, int run, String prefix, RandomModel model) {
        return model.names().stream()
                .mapToDouble(name -> swept.number(run, prefix + name))
                .toArray();
    }

    private static double[] integrate(RandomModel model, Formulas rates, double[] parameters) {
        double[] state = new double[model.names().size()];
        state[model.names().indexOf("S1")] = 0.9 * model.size();
        state[model.names().indexOf("I1")] = 0.1 * model.size();
        FirstOrderDifferentialEquations equations = new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
                return state.length;
            }

            @Override
            public void computeDerivatives(double time, double[] at, double[] slopes) {
                rates.evaluate(time, at, parameters, slopes);
            }
        };
        new DormandPrince853Integrator(1e-12, END, 1e-14 * model.size(), 1e-10)
                .integrate(equations, 0, state, END, state);
        return state;
    }
}
