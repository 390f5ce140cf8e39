package episweep.epidemics.dynamics;

import episweep.epidemics.dynamics.FlowStructure.Active;
import episweep.input.expression.Expr;
import episweep.numerics.compile.Formulas;
import java.util.List;
import java.util.Optional;

/**
 * The terms of a model whose nonlinear ones are all incidences of at most second degree over one affine divisor: mass
 * action, frequency dependence or saturation.
 *
 * @param columns for each affine term its compartment, or −1 for a constant
 * @param incidences the nonlinear terms, by monomial
 */
@SuppressWarnings("ArrayRecordComponent") // Forms are never compared.
public record IncidenceForm(Active[] affine, int[] columns, Active[][] incidences, Formulas divisor) {
    static Optional<IncidenceForm> of(CompiledEpidemic dynamics, FlowStructure structure) {
        List<Active> affine = structure.terms.stream()
                .filter(term -> term.monomial().isAffine())
                .toList();
        List<Active> others = structure.terms.stream()
                .filter(term -> !term.monomial().isAffine())
                .toList();
        if (others.isEmpty() || !structure.importing.isEmpty()) {
            return Optional.empty();
        }
        Expr divisor = others.get(0).monomial().divisor();
        boolean fits = others.stream()
                .map(Active::monomial)
                .allMatch(m -> m.needsInfection()
                        && m.degree() > 0
                        && m.degree() <= 2
                        && m.divisor().equals(divisor));
        if (!fits) {
            return Optional.empty();
        }
        return Optional.of(new IncidenceForm(
                affine.toArray(Active[]::new),
                affine.stream().mapToInt(term -> term.monomial().linearIn()).toArray(),
                ConservationLaws.byMonomial(others).stream()
                        .map(column -> column.toArray(Active[]::new))
                        .toArray(Active[][]::new),
                dynamics.divisor(divisor)));
    }
}
