package episweep.input.sbml.document;

import episweep.input.expression.Expr;
import episweep.input.model.Model.Heading;
import episweep.input.model.Model.Warning;
import episweep.input.text.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads what an SBML model says about itself: its name, where it comes from, and its unit of time. */
public final class HeadingReader {
    private static final String RESOURCE = "http://www.w3.org/1999/02/22-rdf-syntax-ns# resource";

    /** The length of each unit in seconds. A year has 365 or 365.25 days. */
    private static final Map<Double, String> TIME_UNITS = Map.of(
            1.0, "second",
            60.0, "minute",
            3600.0, "hour",
            86_400.0, "day",
            604_800.0, "week",
            31_536_000.0, "year",
            31_557_600.0, "year");

    private static final Warning ONLY_INTEGRATED = new Warning(
            "an SBML file does not say who is infected, so this job only integrates the model. For R0, equilibria and"
                    + " regimes, write model: {file: FILE.xml, infected: [...]}; \"episweep new FILE.xml\" proposes the list",
            true);

    private HeadingReader() {}

    public static Heading read(XmlElement model) {
        String file = model.where().file().replaceFirst(".*[/\\\\]", "");
        String name = file.replaceFirst("\\.[^.]*$", "").replaceAll("[^\\p{L}\\p{N}_-]+", "-");
        String about = Spelling.oneLine(
                model.attribute("name").or(() -> model.attribute("id")).orElse(""));
        return new Heading(
                name.isEmpty() ? "model" : name,
                about,
                source(model, file),
                timeUnit(model),
                Optional.empty(),
                model.where(),
                List.of(ONLY_INTEGRATED));
    }

    /** The paper, the BioModels entry and the encoders, from the RDF annotation, and then the file. */
    private static String source(XmlElement model, String file) {
        List<XmlElement> metadata = model.child("annotation")
                .flatMap(annotation -> annotation.child("RDF"))
                .map(rdf -> rdf.descendants().toList())
                .orElse(List.of());
        Set<String> parts = new LinkedHashSet<>();
        links(metadata, "isDescribedBy").forEach(parts::add);
        links(metadata, "is").filter(link -> link.contains("biomodels")).forEach(parts::add);
        String encoders = metadata.stream()
                .filter(element -> element.is("N") || element.is("hasName"))
                .map(HeadingReader::person)
                .filter(person -> !person.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        parts.add("SBML file " + file + (encoders.isEmpty() ? "" : " by " + encoders));
        return Spelling.oneLine(String.join("; ", parts));
    }

    private static Stream<String> links(List<XmlElement> metadata, String relation) {
        return metadata.stream()
                .filter(element -> element.is(relation))
                .flatMap(XmlElement::descendants)
                .flatMap(item -> item.attribute(RESOURCE).stream());
    }

    private static String person(XmlElement name) {
        return Stream.of("Given", "given-name", "Family", "family-name")
                .flatMap(part -> name.child(part).stream())
                .map(XmlElement::text)
                .collect(Collectors.joining(" "))
                .strip();
    }

    /** Empty unless the file defines it: Level 2 defaults to seconds, which a modeller who counts days leaves as is. */
    private static String timeUnit(XmlElement model) {
        String id = model.attribute("timeUnits").orElse("time");
        return model.list("listOfUnitDefinitions").stream()
                .filter(definition -> definition.attribute("id").equals(Optional.of(id)))
                .map(definition -> definition.list("listOfUnits"))
                .filter(units ->
                        units.size() == 1 && units.get(0).attribute("kind").equals(Optional.of("second")))
                .map(units -> units.get(0))
                .filter(unit -> number(unit, "exponent", 1) == 1 && number(unit, "scale", 0) == 0)
                .map(unit -> TIME_UNITS.getOrDefault(number(unit, "multiplier", 1), ""))
                .findFirst()
                .orElse(id.equals("second") ? id : "");
    }

    private static double number(XmlElement unit, String key, double otherwise) {
        return unit.number(key).map(Expr::value).orElse(otherwise);
    }
}
