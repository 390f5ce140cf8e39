package episweep.input.job;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.text.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damaged files give a job that reads back, or a message. -Dfuzz.rounds and -Dfuzz.seed search further. */
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 600);
    private static final String[] PIECES =
            ("\n|\n  |\t| |: |:|,|, |;|-|- |{|}|[|]|(|)|\"|'|#| #|&a |*a|!|?|? |>|\\|\\u00|%|.|0|1|9|e|e99|e-320|/|/0|^|<|==|"
                            + "t|S|I|beta|~|---|²|−|“|”|😷|𝛽|\u00A0|\u2028|\uFEFF|\u0001|\r|sep=|true|@|L|W")
                    .split("\\|");
    private static final String MODEL = """
            model:
              about: "a: b"
              compartments:
                S: N - 1
                I: {value: 1, about: ill, signed: false}
              infected: [I]
              parameters: {N: 10, tau: 2, beta: {value: 1/2, min: 0, max: 9}}
              define: {force: beta*I(t - tau)/N}
              flows:
                - S -> I: if(t < 9, force, 0)*S
                - I ->: 0.1*I
              events:
                - {every: 7, from: 1, set: {I: "max(I, 1)"}}
                - {when: I > 5, set: {beta: beta/2}}
              new_infections: {I: force*S}
              disease_free: {S: N}
            sweep: {tau: [1, 2], N: {from: 5, to: 9, step: 2}}
            time: 9
            """;

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));

    private String damaged(String text) {
        StringBuilder damaged = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(damaged.length());
            int from = random.nextInt(text.length() - 12);
            String piece = random.nextInt(5) == 0
                    ? text.substring(from, from + random.nextInt(12))
                    : PIECES[random.nextInt(PIECES.length)];
            damaged.replace(
                    at, at + (random.nextBoolean() ? 0 : random.nextInt(6)), random.nextInt(6) == 0 ? "" : piece);
        }
        return damaged.toString();
    }

    private static boolean reads(Supplier<Job> reading, String text) {
        try {
            Job job;
            try {
                job = reading.get();
            } catch (InputException e) {
                assertThat(e.getMessage())
                        .containsPattern("^[^\n]*(job\\.yaml|t\\.csv)[^\n]*: ")
                        .doesNotContain("Exception");
                return false;
            }
            String resolved = ResolvedJob.text(job);
            assertThat(ResolvedJob.text(JobReaderTest.parse(resolved))).isEqualTo(resolved);
            return true;
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(text, e);
        }
    }

    @Test
    void jobsAndModels() {
        int read = 0;
        for (int i = 0; i < ROUNDS; i++) {
            String text = damaged(i % 4 == 0 ? JobReaderTest.EVERY_KEY : MODEL);
            read += reads(() -> JobReaderTest.parse(text), text) ? 1 : 0;
        }
        assertThat(read).isBetween(ROUNDS / 100, ROUNDS / 2);
    }

    @Test
    void tables(@TempDir Path folder) throws IOException {
        List<String> tables = List.of(
                "Title\nplace,a,b,note\nx,0.5,1/14,\"p, q\"\ny,\"1,200.5\",5%,r\n",
                "sep=;\na;b;place\n0,5;1E-3;Zürich\n1 000;2;y\n");
        String job =
                "model: {compartments: {S: 1}, parameters: {a: 1, b: 1}, equations: {S: a}}\ntable: t.csv\ntime: 1";
        int read = 0;
        for (int i = 0; i < ROUNDS; i++) {
            String text = damaged(tables.get(i % 2));
            byte[] bytes = text.getBytes(i % 7 == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
            if (i % 5 == 0) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            Files.write(folder.resolve("t.csv"), bytes);
            read += reads(() -> Jobs.parse(job, "job.yaml", folder, List.of()), text) ? 1 : 0;
        }
        assertThat(read).isBetween(ROUNDS / 20, ROUNDS * 9 / 10);
    }
}
