package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Monomial;
import episweep.input.expression.Expr;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * With N = S + I, the monomials I, S·I/N and I²/N are not independent, so a total can be conserved though none of them
 * cancels by itself. Writing I as S·I/N + I²/N makes them so.
 */
final class CommonDenominators {
    private CommonDenominators() {}

    /**
     * The terms by monomial. One that is linear in a compartment joins the fractions that add up to that compartment.
     *
     * @param empty the compartments that are 0 wherever these terms are used
     */
    static Collection<List<Active>> byMonomial(Epidemic epidemic, List<Active> terms, BitSet empty) {
        List<List<Active>> columns = new ArrayList<>();
        Map<Integer, List<Active>> linear = new LinkedHashMap<>();
        Map<Expr, Map<BitSet, List<Active>>> fractions = new LinkedHashMap<>();
        for (List<Active> found : ConservationLaws.byMonomial(terms)) {
            List<Active> column = new ArrayList<>(found);
            columns.add(column);
            Monomial monomial = column.get(0).monomial();
            if (monomial.linearIn() >= 0) {
                linear.put(monomial.linearIn(), column);
            } else if (monomial.degree() == 2 && !monomial.divisor().is(1)) {
                fractions
                        .computeIfAbsent(monomial.divisor(), unused -> new LinkedHashMap<>())
                        .put(monomial.factors(), column);
            }
        }
        fractions.forEach((divisor, byFactors) -> {
            // No fractions add up to a compartment without its square among them, which few models have.
            List<BitSet> squares = byFactors.keySet().stream()
                    .filter(factors -> factors.cardinality() == 1)
                    .toList();
            Optional<BitSet> summands = squares.isEmpty() ? Optional.empty() : summands(epidemic, divisor);
            for (BitSet square : summands.isPresent() ? squares : List.<BitSet>of()) {
                int whole = square.nextSetBit(0);
                List<BitSet> parts = summands.orElseThrow().stream()
                        .filter(k -> !empty.get(k))
                        .mapToObj(k -> Vectors.setOf(whole, k))
                        .toList();
                List<Active> own = linear.get(whole);
                if (own != null && !parts.isEmpty() && byFactors.keySet().containsAll(parts)) {
                    parts.forEach(
                            part -> Objects.requireNonNull(byFactors.get(part)).addAll(own));
                    own.clear();
                }
            }
        });
        return columns.stream().filter(column -> !column.isEmpty()).toList();
    }

    /** The compartments of an affine formula, if it is their plain sum. */
    private static Optional<BitSet> summands(Epidemic epidemic, Expr divisor) {
        List<String> names = epidemic.model.compartmentNames();
        Map<Expr, Expr> zeros = divisor.symbols().stream().collect(Collectors.toMap(Expr::symbol, name -> Expr.ZERO));
        boolean plain = names.containsAll(divisor.symbols())
                && divisor.substitute(zeros).is(0)
                && zeros.keySet().stream()
                        .allMatch(symbol -> divisor.derivative(symbol).is(1));
        return plain
                ? Optional.of(Vectors.setOf(
                        divisor.symbols().stream().mapToInt(names::indexOf).toArray()))
                : Optional.empty();
    }
}
