package episweep.input.dimension;

import episweep.input.text.Brackets;
import episweep.input.text.Phrase;
import java.util.List;

/** A name and its subscripts, as they were written and before any is understood. A bare name has none. */
public record Subscripted(Phrase whole, Phrase name, List<Phrase> subscripts) {
    public static Subscripted of(Phrase written) {
        String text = written.text();
        int open = text.indexOf('[');
        if (open <= 0) {
            return new Subscripted(written, written, List.of());
        }
        Phrase bracketed = written.part(open, text.length());
        if (!Brackets.SUBSCRIPTS.matcher(bracketed.text()).matches()) {
            throw bracketed.fault(
                    "the brackets of " + written.quoted() + " must close at its end",
                    "write S[age, place]; a level that holds a bracket needs quotes, as in S[\"[0,5)\"]");
        }
        return new Subscripted(written, written.part(0, open), Brackets.subscripts(bracketed));
    }
}
