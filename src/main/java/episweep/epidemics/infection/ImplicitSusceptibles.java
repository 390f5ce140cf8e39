package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds the incidences whose susceptibles are no compartment, as in β·I·(N − I). The same form is also logistic growth,
 * which is told apart by what else the model does with it.
 */
final class ImplicitSusceptibles {
    private final List<Term> terms;
    private final List<Term> explicit;
    private final BitSet infected;

    /** The terms of each such incidence. */
    final List<List<Term>> incidences = new ArrayList<>();

    private record Product(int row, Expr formula) {}

    /**
     * Looks among all of a model's terms.
     *
     * @param explicit the new infections that have a compartment of susceptibles
     */
    ImplicitSusceptibles(List<Term> terms, List<Term> explicit, BitSet infected) {
        this.terms = terms;
        this.explicit = explicit;
        this.infected = infected;
        Map<Product, List<Term>> products = new LinkedHashMap<>();
        for (Term term : terms) {
            if (infected.get(term.row()) && term.remainder().isPresent()) {
                products.computeIfAbsent(
                                new Product(term.row(), remainder(term).product()), unused -> new ArrayList<>())
                        .add(term);
            }
        }
        products.values().stream().filter(this::isTransmission).forEach(incidences::add);
        List<Expr> pools = incidences.stream()
                .map(product -> remainder(product.get(0)).difference())
                .toList();
        products.values().stream().filter(product -> isImport(product, pools)).forEach(incidences::add);
    }

    private boolean isTransmission(List<Term> product) {
        return product.stream()
                .anyMatch(term -> remainder(term).ofTotal()
                        && term.gain()
                        && term.monomial().needsInfection()
                        && (term.origin() == Term.OUTSIDE || infected.get(term.origin()))
                        && !isTransfer(term)
                        && !isCrowding(term)
                        && !isOwnGrowth(term));
    }

    /** Cases from abroad, as the ι·(N − I) of β·(I + ι)·(N − I), fall on the same susceptibles. */
    private static boolean isImport(List<Term> product, List<Expr> pools) {
        return product.stream()
                .anyMatch(term -> remainder(term).ofTotal()
                        && term.gain()
                        && !term.monomial().needsInfection()
                        && pools.contains(remainder(term).difference()));
    }

    /** Whether another infected compartment loses the same product, as when a ward has I·(1 − H/beds) admitted. */
    private boolean isTransfer(Term gain) {
        return withSameRemainder(gain)
                .anyMatch(loss ->
                        !loss.gain() && loss.row() != gain.row() && infected.get(loss.row()) && loss.isLike(gain));
    }

    /** Whether the uninfected breed under the same limit, as in b·S·(1 − N/K). */
    private boolean isCrowding(Term gain) {
        return withSameRemainder(gain)
                .anyMatch(birth -> birth.gain()
                        && !infected.get(birth.row())
                        && birth.monomial().factors().stream()
                                .anyMatch(i -> !infected.get(i)
                                        && !gain.monomial().factors().get(i)));
    }

    /**
     * Whether a compartment that is filled in another way also grows logistically, as a pathogen does in water.
     * Reinfection of an implicit recovered class has that form too, but shares a parameter with the first infection.
     */
    private boolean isOwnGrowth(Term gain) {
        if (!gain.monomial().drivers().get(gain.row())) {
            return false;
        }
        List<Term> first = explicit.stream()
                .filter(term -> term.row() == gain.row() && term.remainder().isEmpty())
                .toList();
        boolean shedInto = terms.stream()
                .anyMatch(term -> term.row() == gain.row()
                        && term.gain()
                        && term.remainder().isEmpty()
                        && term.origin() == Term.OUTSIDE
                        && term.monomial().linearIn() >= 0
                        && term.monomial().needsInfection()
                        && term.monomial().linearIn() != gain.row());
        return shedInto || (!first.isEmpty() && first.stream().noneMatch(gain::sharesParameterWith));
    }

    private Stream<Term> withSameRemainder(Term term) {
        Expr difference = remainder(term).difference();
        return terms.stream()
                .filter(other -> other.remainder()
                        .filter(own -> own.ofTotal() && own.difference().equals(difference))
                        .isPresent());
    }

    private static Term.Remainder remainder(Term term) {
        return term.remainder().orElseThrow();
    }
}
