package episweep.input.model;

import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.YamlNode;
import java.util.List;
import java.util.Optional;

/** A model as its file spells it. Every name and formula is still text, and knows where it was written. */
record ModelText(
        Model.Heading heading,
        List<YamlNode.Entry> dimensions,
        List<CompartmentText> compartments,
        List<ParameterText> parameters,
        List<YamlNode.Entry> series,
        List<Line> definitions,
        List<FlowText> flows,
        List<Line> equations,
        List<EventText> events,
        InfectionText infection) {

    record Line(Phrase name, Phrase formula) {}

    /** The value of an array may be a list, a mapping or a file, which only its dimensions can make sense of. */
    record CompartmentText(Phrase name, YamlNode initial, boolean signed, String about) {}

    record ParameterText(Phrase name, YamlNode value, double min, double max, String about) {}

    /** {@code ends} is the whole of "S -> I". {@code from} is empty for a birth, and {@code to} for a death. */
    record FlowText(Phrase ends, Phrase from, Phrase to, Phrase rate) {}

    /** The {@code kind} is "at", "every" or "when". */
    record EventText(String kind, Phrase trigger, Optional<Phrase> from, Optional<Phrase> until, List<Line> set) {}

    record InfectionText(
            List<Phrase> infected,
            List<Phrase> counted,
            List<Line> newInfections,
            List<Line> diseaseFree,
            Location where) {}
}
