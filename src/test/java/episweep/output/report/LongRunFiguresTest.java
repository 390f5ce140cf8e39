package episweep.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.json.JSONObject;
import org.junit.jupiter.api.Test;

class LongRunFiguresTest {
    /** The equilibria of I′ = (β·I + 0.01)·(1 − I)·I − γ·I fold where 4βγ = (β + 0.01)². */
    @Test
    void theFoldCurveOnTheMapIsWhereItsFormulaPutsIt() {
        JSONObject curves = Page.of("""
                model:
                  compartments: {S: 0.5, I: 0.5}
                  infected: [I]
                  parameters: {beta: 4, gamma: 1}
                  flows:
                    - S -> I: (beta*I + 0.01)*S*I
                    - I -> S: gamma*I
                sweep: {beta: {from: 1, to: 6, points: 3}, gamma: {from: 0.5, to: 2, points: 3}}
                time: 0
                """).data().getJSONObject("diagram").getJSONObject("curves");
        List<JSONObject> drawn = Page.list(Page.list(curves, "slices").get(0), "curves");
        assertThat(drawn).extracting(curve -> curve.getString("name")).containsExactly("fold");
        double[] betas = Page.unpack(drawn.get(0).getString("along"));
        double[] gammas = Page.unpack(drawn.get(0).getString("across"));
        assertThat(betas).hasSizeGreaterThan(20);
        assertThat(betas[betas.length - 1]).isCloseTo(6, withinPercentage(0.1));
        for (int k = 0; k < betas.length; k++) {
            assertThat(gammas[k]).isCloseTo(Math.pow(betas[k] + 0.01, 2) / (4 * betas[k]), withinPercentage(1e-3));
        }
    }

    /** Logistic growth between pulses that keep the share p has the low (p − q)/(1 − q), where q = exp(−2). */
    @Test
    void theEnvelopeAndTheOrbitDiagramOfAPulsedModelHaveTheirClosedForm() {
        JSONObject diagram = Page.list(Page.of("""
                model:
                  compartments: {S: 1.9, I: 0.1}
                  infected: [I]
                  parameters: {p: 0.5}
                  flows:
                    - S -> I: S*I
                    - I -> S: I
                  events:
                    - {every: 2, set: {I: p*I, S: S + (1 - p)*I}}
                sweep: {p: {from: 0.4, to: 0.9, points: 2}}
                bifurcations: {along: p}
                cycles: true
                time: 0
                """).data().getJSONObject("diagram"), "diagrams")
                .get(0);
        DoubleUnaryOperator low = p -> (p - Math.exp(-2)) / (1 - Math.exp(-2));
        JSONObject branch = Page.list(diagram, "cycles").get(0);
        double[] lows = Page.unpack(branch.getJSONArray("lows").getString(0));
        assertThat(lows).hasSizeGreaterThan(10);
        for (int k = 0; k < lows.length; k++) {
            assertThat(lows[k])
                    .isCloseTo(low.applyAsDouble(branch.getJSONArray("values").getDouble(k)), withinPercentage(1e-3));
        }
        double[] dots = Page.unpack(diagram.getJSONObject("orbits").getString("dots"));
        assertThat(dots).hasSize(241);
        // A period is taken to start just after its pulse.
        assertThat(dots[240]).isCloseTo(low.applyAsDouble(0.9), withinPercentage(0.2));
    }
}
