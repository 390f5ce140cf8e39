package episweep.input.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.design.Design;
import episweep.input.expression.Parser;
import episweep.input.model.ModelReader;
import episweep.input.model.Models;
import episweep.input.text.Location;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The examples of docs/models.md and docs/jobs.md. */
class ManualTest {
    static List<MatchResult> find(String page, String pattern) throws IOException {
        List<MatchResult> found = Pattern.compile(pattern)
                .matcher(Files.readString(Path.of("docs", page)))
                .results()
                .toList();
        assertThat(found).isNotEmpty();
        return found;
    }

    static List<String> examples(String page) throws IOException {
        return find(page, "(?s)```yaml\n(.*?)```").stream()
                .map(block -> block.group(1))
                .toList();
    }

    @Test
    void theModelsAreRead() throws IOException {
        for (String model : examples("models.md")) {
            assertThat(Models.parse(model, "model.yaml").infection().infected()).containsExactly("I");
        }
    }

    @Test
    void theJobOnDimensionsFitsItsModel() throws IOException {
        List<String> blocks = examples("dimensions.md");
        Job job = JobReaderTest.parse("model:\n" + blocks.get(0).indent(2) + blocks.get(1));
        assertThat(job.experiment().outputs())
                .extracting(output -> output.name())
                .containsExactly("ill", "attack[child]", "attack[adult]", "attack[senior]");
    }

    @Test
    void theFormulasHaveTheStatedValues() throws IOException {
        for (MatchResult row : find("models.md", "\n\\| `([^`]+)` \\| `([-0-9.]+)` \\|")) {
            assertThat(Numbers.typed(Parser.number(Phrase.of(row.group(1), Location.of("f")), "it")))
                    .isEqualTo(row.group(2));
        }
    }

    @Test
    void theJobsHaveTheStatedRuns() throws IOException {
        for (String job : examples("jobs.md")) {
            assertThat(job).endsWith("# " + JobReaderTest.parse(job).design().size() + " runs\n");
        }
        assertThat(Jobs.read(Path.of("jobs/scenarios.yaml"), List.of()).design().size())
                .isEqualTo(6 * 40);
    }

    @Test
    void theGridLinesHaveTheStatedValues() throws IOException {
        for (MatchResult row : find("jobs.md", "\n\\| `([\\[{][^`]+)` \\| ([0-9., ]+) \\|")) {
            Design design = JobReaderTest.parse("model: sir\ntime: 0\nsweep:\n  beta: " + row.group(1))
                    .design();
            assertThat(LongStream.range(0, design.size())
                            .mapToObj(i -> Numbers.typed(JobReaderTest.point(design, i)[0])))
                    .containsExactly(row.group(2).split(", "));
        }
    }

    @Test
    void theMessageIsAsShown() throws IOException {
        String job = "model: mers\nsweep:\n  bta: {from: 0.05, to: 2, points: 50}\ntime: 1";
        assertThatThrownBy(() -> Jobs.parse(job, "masks.yaml", Path.of(""), List.of()))
                .hasMessage(find("jobs.md", "(?s)```text\n(.*?)\n```").get(0).group(1));
    }

    @Test
    void everyKeyHasItsRow() throws IOException {
        String keys = "\n\\| (`[a-z_`, ]+`) \\|";
        assertThat(find("jobs.md", keys).stream().map(row -> row.group(1).replace("`", "")))
                .containsAll(JobReader.KEYS);
        assertThat(find("models.md", keys).stream()
                        .flatMap(row ->
                                Pattern.compile(", ").splitAsStream(row.group(1).replace("`", ""))))
                .containsAll(ModelReader.KEYS);
    }
}
