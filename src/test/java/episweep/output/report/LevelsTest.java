package episweep.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.json.JSONObject;
import org.junit.jupiter.api.Test;

class LevelsTest {
    /** The levels do not mix, so each has the final size of a plain SIR model: at R0 = 2 and 3, 0.7968 and 0.9405. */
    private static final String APART = """
        model:
          dimensions: {age: [child, adult]}
          compartments: {S[age]: N[age], I[age]: 1e-6*N[age], R[age]: 0}
          infected: [I]
          parameters:
            N[age]: [1000, 4000]
            C[age, age]: [[2, 0], [0, 3]]
          flows:
            - S[age] -> I[age]: S[age]*sum(C[age, j]*I[j]/N[j] for j in age)
            - I[age] -> R[age]: I[age]
        time: 100
        outputs:
          left[age]: {final: S[age]/N[age]}
        """;

    @Test
    void theReportHasTheAttackRateByAgeAndTheMatrix() {
        JSONObject data = Page.of(APART).data();
        JSONObject age = Page.list(data.getJSONObject("levels"), "dimensions").get(0);
        assertThat(values(age, "attack rate")).containsExactly(new double[] {0.7968, 0.9405}, within(1e-4));
        assertThat(values(age, "left")).containsExactly(new double[] {0.2032, 0.0595}, within(1e-4));
        JSONObject matrix = Page.list(data.getJSONObject("matrices"), "shown").get(0);
        assertThat(Page.unpack(matrix.getString("values"))).containsExactly(2, 0, 0, 3);
    }

    @Test
    void theVaccinatedAreAmongThePeopleThoughNoFlowTouchesThem() {
        JSONObject levels = Page.of(APART.replace("R[age]: 0", "R[age]: 0, V[age]: [1000, 0]"))
                .data()
                .getJSONObject("levels");
        assertThat(values(Page.list(levels, "dimensions").get(0), "attack rate"))
                .containsExactly(new double[] {0.7968 / 2, 0.9405}, within(1e-4));
    }

    private static double[] values(JSONObject dimension, String name) {
        JSONObject result = Page.list(dimension, "results").stream()
                .filter(one -> one.getString("name").equals(name))
                .findFirst()
                .orElseThrow();
        return Page.unpack(result.getJSONArray("values").getString(0));
    }
}
