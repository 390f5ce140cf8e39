package episweep.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurfaceTest {
    private static final Path SOURCES = Path.of("src/main/java/episweep");
    private static final Pattern EXAMPLE =
            Pattern.compile("```java\n(.*?public class (\\w+).*?)```\\s+```text\n(.*?)```", Pattern.DOTALL);

    private static List<String> signatures() throws IOException, ClassNotFoundException {
        List<Class<?>> types = new ArrayList<>();
        try (Stream<Path> files = Files.list(SOURCES.resolve("api"))) {
            for (Path file :
                    files.filter(file -> !file.endsWith("package-info.java")).toList()) {
                Class<?> type = Class.forName(
                        "episweep.api." + file.getFileName().toString().replace(".java", ""));
                types.add(type);
                types.addAll(List.of(type.getClasses()));
            }
        }
        return types.stream()
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(type -> Stream.<Executable>concat(
                        Stream.of(type.getDeclaredMethods()), Stream.of(type.getDeclaredConstructors())))
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .map(Executable::toGenericString)
                .sorted()
                .toList();
    }

    /** A line may be added to the file. None may be changed or removed. */
    @Test
    void theApiIsWhatWasReleasedAndNamesNoInternalType() throws IOException, ClassNotFoundException {
        assertThat(signatures())
                .containsExactlyElementsOf(Files.readAllLines(Path.of("src/test/resources/episweep/api/released.txt")))
                .allSatisfy(signature -> assertThat(signature).doesNotContainPattern("episweep\\.(?!api\\.)"));
    }

    @Test
    void everyOtherPackageSaysThatItIsInternal() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCES)) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(Path::getParent)
                            .distinct()
                            .filter(folder -> !folder.endsWith("api")))
                    .isNotEmpty()
                    .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                            .content(UTF_8)
                            .contains("Internal."));
        }
    }

    @Test
    void theManualsExamplesPrintWhatItShows(@TempDir Path folder) throws Exception {
        List<MatchResult> examples = EXAMPLE.matcher(Files.readString(Path.of("docs/api.md")))
                .results()
                .toList();
        assertThat(examples).hasSize(2);
        for (MatchResult example : examples) {
            assertThat(new UserProgram(example.group(2), example.group(1)).printedIn(folder))
                    .isEqualToNormalizingNewlines(example.group(3));
        }
    }
}
