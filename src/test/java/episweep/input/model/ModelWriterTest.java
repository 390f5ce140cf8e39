package episweep.input.model;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.text.Location;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ModelWriterTest {
    @Test
    void everyBuiltInModelReadsBackTheSame() {
        for (String name : Models.builtIn()) {
            Model model = Models.load(name, Path.of(""));
            assertThat(Models.parse(ModelWriter.yaml(model), "copy.yaml"))
                    .usingRecursiveComparison()
                    .ignoringFieldsOfTypes(Location.class)
                    .isEqualTo(model);
        }
    }

    @Test
    void aModelIsWrittenAsAPersonLaysItOut() {
        String text = """
                name: sirs
                about: "waning: slowly"
                compartments:
                  S: N - I0
                  I: {value: I0, about: "ill, at home"}
                  R: {value: 0, signed: true}
                infected: [I, R]
                count: [I]
                parameters:
                  N: 1000
                  I0: 1e-9
                  beta: {value: 1/4, min: 0, max: 2.5}
                define:
                  force: beta*min(I, 5)/(S + I + R)
                flows:
                  - -> S: 2
                  - S -> I: force*S
                  - I ->: -0.1*I(t - 2)
                events:
                  - {at: 30, set: {S: 0.8*S, R: R + 0.2*S}}
                  - {every: 365, from: 100, set: {I: "max(I, 1)"}}
                  - {when: I > 50, set: {beta: beta/2}}
                new_infections:
                  I: force*S
                disease_free:
                  S: N
                """;
        assertThat(ModelWriter.yaml(Models.parse(text, "m.yaml"))).isEqualTo(text);
    }
}
