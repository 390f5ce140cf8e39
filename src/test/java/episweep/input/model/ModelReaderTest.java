package episweep.input.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.expression.Printer;
import episweep.input.text.InputException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelReaderTest {
    private static final String SIR = """
            compartments: {S: N - 1, I: 1, R: 0}
            infected: [I]
            parameters:
              gamma: 1/days
              beta: {value: 0.5, min: 0, max: 2}
              days: 4
              N: 100
            define: {force: beta*I/N}
            flows:
              - S -> I: force*S
              - I -> R: gamma*I
            """;

    private static Model edited(String from, String to) {
        assertThat(SIR).contains(from);
        return Models.parse(SIR.replace(from, to.replace("\\n", "\n")), "sir.yaml");
    }

    @Test
    void flowsBecomeRatesAndParametersFollowTheirSources() {
        Model model = Models.parse(SIR, "folder/mine.yaml");
        assertThat(model.name()).isEqualTo("mine");
        assertThat(model.parameterNames()).containsExactly("days", "gamma", "beta", "N");
        assertThat(model.defaults()).containsEntry("gamma", 0.25);
        assertThat(model.rates().stream().map(Printer::text))
                .containsExactly("-(beta*I/N*S)", "beta*I/N*S - gamma*I", "gamma*I");
    }

    @Test
    void equationsAreTakenInTheCompartmentsOrderHoweverTheyAreHeaded() {
        Model model = Models.parse("compartments: {x: 1, y: 0, z: 0}\nequations: {z: 3, y': 2, dx/dt: 1}", "m.yaml");
        assertThat(model.rates().stream().map(Printer::text)).containsExactly("1", "2", "3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            days: 4 | days: 1/gamma | 4:3 | gamma -> days -> gamma
            beta*I/N | force*I | 8:10 | force -> force
            days: 4 | days: 4*S | 6:11 | cannot use "S"
            days: 4 | days: t | 6:9 | cannot use "t"
            days: 4 | days: | 6:8 | has no value
            days: 4 | days: [4, 5] | 6:9 | under a job's sweep
            days: 4 | days: 4\\n  R: 1 | 7:3 | declared twice
            days: 4 | days: 4\\n  a-b: 1 | 7:3 | cannot be a name
            value: 0.5 | value: 3 | 5:3 | "beta" is 3, above its max of 2
            min: 0 | min: 5 | 5:9 | above its max
            min: 0 | mn: 0 | 5:22 | did you mean "min"?
            N: 100 | N: 0.5 | 1:16 | the initial value of "S" is -0.5
            [I] | [i] | 2:12 | did you mean "I"?
            [I] | [I, I] | 2:15 | given twice
            [I] | [I]\\ncount: [R] | 3:9 | not among the infected
            [I] | [I]\\ndisease_free: {I: 1} | 3:16 | is infected
            infected: [I] | count: [I] | 2:8 | needs "infected"
            I -> R | I -> Rec | 11:10 | no compartment "Rec"
            I -> R | I -> I | 11:5 | moves nothing
            I -> R | I to R | 11:5 | has no arrow
            S -> I | S + I -> I | 10:5 | one compartment at each end
            R: gamma*I | R | 11:5 | needs its ends and its rate
            gamma*I | gama*I | 11:13 | did you mean "gamma"?
            gamma*I | gamma\\n      * J | 12:9 | unknown name "J"
            gamma*I | "gamma*J" | 11:20 | unknown name "J"
            gamma*I | gamma*I\\nequations: {S: 0} | 12:13 | both
            gamma*I | if(t == 5, I, 0) | 11:13 | {when: t == 5
            beta*I/N | mod(t, 7) == 0 | 8:17 | an instant only
            beta*I/N | day == 3, day: t/24 | 8:17 | an instant only
            gamma*I | I(t + 1) | 11:13 | is -1, and it cannot be negative
            gamma*I | I(t - S) | 11:13 | not constant
            gamma*I | I(t - force) | 11:13 | not constant
            gamma*I | I(t - t/2) | 11:13 | not constant
            gamma*I | I(t - gamma)\\nevents: [{at: 1, set: {days: 2}}] | 11:13 | not constant
            gamma*I | I\\nevents: [{at: 1, when: I > 2, set: {I: 2}}] | 12:10 | exactly one
            gamma*I | I\\nevents: [{every: -7, set: {I: 2}}] | 12:18 | must be positive
            gamma*I | I\\nevents: [{at: I, set: {I: 2}}] | 12:15 | cannot use "I"
            gamma*I | I\\nevents: [{at: 1, set: {force: 2}}] | 12:24 | is a definition
            """)
    void aFaultIsShownWhereItIs(String from, String to, String place, String words) {
        assertThatThrownBy(() -> edited(from, to))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("sir.yaml:" + place + ": ")
                .hasMessageContaining(words);
    }

    @Test
    void aCompartmentWithoutAnEquationIsRefused() {
        assertThatThrownBy(() -> Models.parse("compartments: {x: 1, y: 0}\nequations: {x: -x}", "m.yaml"))
                .hasMessageContaining("m.yaml:1:22: the compartment \"y\" has no equation");
    }

    @Test
    void anEqualityThatLastsOrStartsAnEventIsAllowed() {
        Model model =
                edited("gamma*I", "if(floor(t) == 5 or days == 4, I, 0)\\nevents: [{when: t == 199, set: {I: 2}}]");
        assertThat(Printer.text(((Model.When) model.events().get(0).trigger()).condition()))
                .isEqualTo("t == 199");
    }

    @Test
    void aRemainderThatRoundsBelowZeroIsAllowed() {
        assertThat(edited("R: 0", "R: 1 - 0.9 - 0.1")
                        .compartments()
                        .get(2)
                        .initial()
                        .evaluate(0, name -> 0))
                .isNegative();
    }

    @Test
    void settingsChangeParametersAndInitialValues() {
        Model model = Settings.apply(Models.parse(SIR, "sir.yaml"), List.of("days=1", "days = N/10", "I=0,5"));
        assertThat(model.defaults()).containsEntry("gamma", 0.1);
        assertThat(model.compartments().get(1).initial().value()).isEqualTo(0.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            beta | write --set NAME=VALUE
            bta=1 | did you mean "beta"?
            beta= | the formula is empty
            beta=2.5 | above its max of 2
            beta=2*beta | defined through itself
            N=0 | the initial value of "S" is -1
            force=1 | is a definition
            """)
    void aBadSettingIsShownAsTyped(String setting, String words) {
        assertThatThrownBy(() -> Settings.apply(Models.parse(SIR, "sir.yaml"), List.of(setting)))
                .hasMessageStartingWith("--set:1:")
                .hasMessageContaining("\n  " + setting + "\n")
                .hasMessageContaining(words);
    }

    @Test
    void anUnknownModelSuggestsABuiltInOne() {
        assertThatThrownBy(() -> Models.load("MERS", Path.of("src"))).hasMessageContaining("did you mean \"mers\"?");
    }

    @Test
    void theInfectedCanBeNamedFromOutside() {
        Model model = Models.parse(SIR, "sir.yaml");
        assertThat(Models.withInfected(model, List.of("I", " R")).infection().counted())
                .containsExactly("I", "R");
        assertThatThrownBy(() -> Models.withInfected(model, List.of("beta")))
                .hasMessageContaining("no compartment \"beta\"");
    }
}
