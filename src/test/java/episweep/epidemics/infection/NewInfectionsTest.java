package episweep.epidemics.infection;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.model.Models;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which terms are taken as new infections, and when the model leaves that open. */
class NewInfectionsTest {
    private static Epidemic read(String compartments, String infected, String rates) {
        String parameters = "{b: 2, g: 0.1, s: 0.3, r: 0.4, x: 0.05, N: 100, K: 50}";
        return new Epidemic(Models.parse(
                "compartments: {%s}\ninfected: [%s]\nparameters: %s\n%s"
                        .formatted(compartments, infected, parameters, rates),
                "model.yaml"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        I: 1              | I    | equations: {I: b*I*(N - I) - g*I}                                   | {I: b*I*(N - I)}
        I: 1              | I    | equations: {I: I*(b*(1 - I/N) - g)}                                 | {I: I*(b*(1 - I/N))}
        I: 1              | I    | flows: [-> I: b*(N - I)*I/N, I ->: g*I]                             | {I: b*(N - I)*I/N}
        E: 0, I: 1, R: 0  | E, I | equations: {E: b*I*(N - E - I - R) - s*E, I: s*E - g*I, R: g*I}     | {E: b*I*(N - E - I - R)}
        I: 1              | I    | equations: {I: b*(I + x)*(N - I) - g*I}                             | {I: b*I*(N - I) + b*x*(N - I)}
        S: 99, I: 1       | I    | equations: {S: -b*S*I, I: b*S*I + s*b*I*(N - S - I) - g*I}          | {I: b*S*I + s*b*I*(N - S - I)}
        S: 9, I: 1, J: 0  | I, J | flows: [S -> I: b*S*J, I ->: g*I, -> J: s*I*(K - J), J ->: g*J]     | {I: b*S*J, J: s*I*(K - J)}
        S: 9, I: 1, H: 0  | I, H | equations: {S: -b*S*I, I: b*S*I - s*I*(1 - H/K), H: s*I*(1 - H/K) - g*H} | {I: b*S*I}
        W: 1              | W    | equations: {W: b*W^2/(1 + W)^2 - g*W}                               | {W: b*(W*W)/(1 + W)^2}
        """)
    void theseAreNotInDoubt(String compartments, String infected, String rates, String expected) {
        Epidemic epidemic = read(compartments, infected, rates);
        assertThat(epidemic.describeNewInfections()).isEqualTo(expected);
        assertThat(epidemic.ambiguity()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        I: 1             | I    | equations: {I: b*N*I - b*I^2 - g*I}                                              | {I: b*N*I - b*(I*I)} | {I: b*N*I}
        S: 9, I: 1       | I    | flows: [-> S: g*S, -> I: x*I, S -> I: b*S*I, S ->: g*S, I ->: g*I]               | {I: b*S*I}       | {I: b*S*I + x*I}
        S: 9, I: 1, B: 0 | I, B | equations: {S: -b*S*B, I: b*S*B - g*I, B: r*B*(1 - B/K) + x*I - s*B}             | {I: b*S*B}       | {I: b*S*B, B: r*B*(1 - B/K)}
        """)
    void theseHaveTwoReadingsAndBothAreShown(
            String compartments, String infected, String rates, String taken, String other) {
        assertThat(read(compartments, infected, rates).ambiguity())
                .get()
                .asString()
                .contains("Taken: " + taken + ".", "Also possible: " + other + ".");
    }
}
