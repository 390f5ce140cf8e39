package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Follows docs/tutorial.md from top to bottom as a reader does, in a shell. Each fenced block must be one of these:
 *
 * <ul>
 *   <li>a file, where the text before it ends with "as `NAME`:";
 *   <li>{@code sh}: commands, which must succeed;
 *   <li>{@code text}: all that the commands before it printed, with {@code …} for whatever is left out;
 *   <li>{@code math}, which is only read.
 * </ul>
 */
class TutorialTest {
    private static final Path PAGE = Path.of("docs/tutorial.md");
    private static final Pattern BLOCK =
            Pattern.compile("(?:as\\s+`([^`\n]+)`:\\s+)?^```(\\w*)\n(.*?)^```$", Pattern.DOTALL | Pattern.MULTILINE);

    /** Only the first five decimals are compared. Later ones hold step error, which any change of method moves. */
    private static final Pattern LONG_NUMBER = Pattern.compile("(\\d\\.\\d{5})\\d+");

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theCommandsPrintWhatThePageShows(@TempDir Path folder) throws IOException, InterruptedException {
        imitateCheckout(folder);
        List<MatchResult> blocks =
                BLOCK.matcher(Files.readString(PAGE)).results().toList();
        assertThat(blocks).extracting(block -> block.group(2)).contains("yaml", "sh", "text");
        String printed = "";
        for (MatchResult block : blocks) {
            String language = block.group(2);
            String content = block.group(3);
            if (block.group(1) != null) {
                Path file = folder.resolve(block.group(1));
                Files.createDirectories(file.getParent());
                Files.writeString(file, content);
            } else if (language.equals("sh")) {
                printed = shell(content, folder);
            } else if (language.equals("text")) {
                assertThat(printed).matches(excerpt(content));
            } else {
                assertThat(language)
                        .as("a block that nothing checks:%n%s", content)
                        .isEqualTo("math");
            }
        }
    }

    @Test
    void everyPictureAndLinkExists() throws IOException {
        assertThat(Pattern.compile("]\\(([^)#:]+)[)#]")
                        .matcher(Files.readString(PAGE))
                        .results())
                .isNotEmpty()
                .allSatisfy(
                        link -> assertThat(PAGE.resolveSibling(link.group(1))).exists());
    }

    @ParameterizedTest
    @CsvSource({
        "R0 = 1.6, R0 = 1.6, true",
        "R0 = 1.6, R0 = 1.65, false",
        "R0 = 1.6, R0 = 106, false",
        "840 runs in …, 840 runs in 2.5 s, true",
        "…|b|…, a|b|c|d, true",
        "…|b|…, b, true",
        "…|b|…, ab|c, false",
        "a|c, a|b|c, false",
        "7.1363169947E-5, 7.1363170001E-5, true",
        "7.1363169947E-5, 7.1364169947E-5, false",
        "7.1363169947E-5, 7.1363169947E-6, false"
    })
    void anExcerptFitsOnlyWhatItShows(String shown, String printed, boolean fits) {
        assertThat(excerpt(shown.replace('|', '\n') + "\n")
                        .matcher(printed.replace('|', '\n') + "\n")
                        .matches())
                .isEqualTo(fits);
    }

    /** A line that is only {@code …} stands for any lines, and {@code …} within a line for any part of that line. */
    private static Pattern excerpt(String shown) {
        StringBuilder pattern = new StringBuilder();
        for (String line : shown.lines().toList()) {
            Matcher number = LONG_NUMBER.matcher(line);
            String quoted = "\\Q" + number.replaceAll("$1\\\\E\\\\d*\\\\Q").replace("…", "\\E.*\\Q") + "\\E\n";
            pattern.append(line.equals("…") ? "(?s:.*\n)?" : quoted);
        }
        return Pattern.compile(pattern.toString());
    }

    /** Gives a folder the examples of a checkout, and a launcher that starts the classes under test. */
    private static void imitateCheckout(Path folder) throws IOException {
        for (String examples : List.of("jobs", "data")) {
            try (Stream<Path> files = Files.walk(Path.of(examples))) {
                for (Path file : files.toList()) {
                    Files.copy(file, folder.resolve(file));
                }
            }
        }
        Path launcher = Files.createDirectory(folder.resolve("bin")).resolve("episweep");
        Files.writeString(launcher, """
                #!/bin/sh
                exec "$JAVA_HOME/bin/java" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData %s "$@"
                """.formatted(Main.class.getName()));
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
    }

    private static String shell(String commands, Path folder) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", commands)
                .directory(folder.toFile())
                .redirectErrorStream(true);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        // Java announces these variables on standard error.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process process = builder.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as("%s%s", commands, printed).isZero();
        return printed;
    }
}
