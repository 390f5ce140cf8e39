package episweep.input.job;

import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Scope;
import episweep.input.model.Settings;
import episweep.input.text.InputException;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells which of a model's names a table's header means, or nearly means. */
final class TableHeaders {
    /** These number the rows, though "id" is one letter off a compartment I. */
    private static final Set<String> COUNTERS = Set.of("id", "no", "no.", "nr", "#", "row", "run");

    private final Settings settings;
    private final Scope scope;
    private final List<String> settable;
    private final Map<String, List<String>> byLowerCase = new HashMap<>();

    TableHeaders(Settings settings) {
        this.settings = settings;
        scope = settings.model().scope();
        settable = scope.names().stream()
                .filter(name -> scope.isConstant(name) || scope.isState(name))
                .toList();
        settable.forEach(name -> byLowerCase
                .computeIfAbsent(lower(name), key -> new ArrayList<>())
                .add(name));
    }

    static String lower(String header) {
        return Spelling.plain(header).toLowerCase(Locale.ROOT);
    }

    List<String> settable() {
        return settable;
    }

    /** The parameter or compartment that is written so, or else the only one that differs in letter case alone. */
    Optional<String> meaning(String header) {
        if (isSubscripted(header)) {
            return element(header);
        }
        Optional<String> exact = scope.find(header);
        if (exact.isPresent()) {
            return exact.filter(name -> scope.isConstant(name) || scope.isState(name));
        }
        List<String> alike = byLowerCase.getOrDefault(lower(header), List.of());
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    private boolean isSubscripted(String header) {
        return header.contains("[")
                && scope.find(ArrayShape.bareName(header).strip())
                        .filter(name -> scope.shapes().of(name).isArray())
                        .isPresent();
    }

    /** Any cell may be tried as a header, so wrong subscripts are refused only once the header is known. */
    private Optional<String> element(String header) {
        try {
            return Optional.of(settings.target(Phrase.of(header, Location.of(header))));
        } catch (InputException notAnElement) {
            return Optional.empty();
        }
    }

    /** Refuses a header that names an array, but not one element of it. */
    void refuseWrongSubscripts(Phrase header) {
        if (isSubscripted(header.text())) {
            settings.target(header);
        }
    }

    /** The element that a header such as rate_child or C_child_adult would be with brackets. */
    private Optional<String> elementWithUnderscores(String header) {
        return IntStream.range(1, header.length())
                .filter(at -> header.charAt(at) == '_')
                .boxed()
                .flatMap(at -> Stream.of(
                                header.substring(at + 1),
                                header.substring(at + 1).replace('_', ','))
                        .map(levels -> header.substring(0, at) + "[" + levels + "]"))
                .filter(this::isSubscripted)
                .flatMap(written -> element(written).stream())
                .findFirst();
    }

    boolean isDefinition(String header) {
        return scope.find(header).isPresent() && meaning(header).isEmpty();
    }

    /** A name that is one slip from the header, or that the header holds beside a unit or as results.csv prefixes it. */
    Optional<String> nearMiss(String header) {
        if (COUNTERS.contains(lower(header))) {
            return Optional.empty();
        }
        String bare = header.replaceFirst("(?i)^param_", "").replaceAll("^[^\\p{L}_]+|[^\\p{L}\\p{N}_].*", "");
        return settable.stream()
                .filter(name -> Spelling.slips(header, name, 0) == 0)
                .findFirst()
                .or(() -> settable.stream()
                        .filter(name -> Spelling.slips(header, name, 1) <= 1)
                        .findFirst())
                .or(() -> meaning(bare))
                .or(() -> elementWithUnderscores(header))
                .or(() -> Stream.of(header.split("[^\\p{L}\\p{N}_]+", -1))
                        .filter(settable::contains)
                        .findFirst());
    }
}
