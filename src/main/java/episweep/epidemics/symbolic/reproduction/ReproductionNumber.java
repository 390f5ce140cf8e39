package episweep.epidemics.symbolic.reproduction;

import episweep.epidemics.symbolic.algebra.Lists;
import episweep.epidemics.symbolic.algebra.WorkLimit;
import episweep.epidemics.symbolic.model.NumericalAnalysis;
import episweep.input.expression.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * R0 and the matrices behind it. In their formulas a compartment stands for its disease-free value.
 *
 * @param value NaN if there is none
 * @param infected the rows and columns of the matrices
 * @param newInfections the entries of F that are not always zero, as {@code transitions} has those of V
 * @param nextGeneration the entries of F·V⁻¹ that are not zero
 */
public record ReproductionNumber(
        double value,
        Optional<Expr> formula,
        List<String> infected,
        List<Entry> newInfections,
        List<Entry> transitions,
        List<Entry> nextGeneration) {

    /** An entry of a matrix. One that is not finite, as the slope of I^0.8 is at I = 0, has no formula. */
    public record Entry(String row, String column, double value, Optional<Expr> formula) {}

    /** Derives them, with the formulas of the disease-free equilibrium if they are known. */
    public static ReproductionNumber of(
            DiseaseFreeLinearization linear, Optional<List<Expr>> diseaseFree, WorkLimit limit) {
        double r0 = linear.numerical.result.r0();
        Optional<Expr> formula = Double.isNaN(r0)
                ? Optional.empty()
                : limit.search("a formula of R0", () -> ReproductionFormula.of(linear, diseaseFree));
        if (formula.isEmpty() && !Double.isNaN(r0)) {
            limit.notes()
                    .accept(
                            "no formula of R0 was found that is short enough to read; it is the spectral radius of F·V⁻¹");
        }
        Function<UnaryOperator<Expr>, ReproductionNumber> written = form -> new ReproductionNumber(
                r0,
                formula,
                Lists.map(linear.numerical.infected, linear.model::name),
                entries(linear, linear.newInfections, form),
                entries(linear, linear.transitions, form),
                Double.isNaN(r0) ? List.of() : nextGeneration(linear));
        UnaryOperator<Expr> factored =
                entry -> linear.model.factored(entry, linear.equilibrium).orElse(entry);
        return limit.attempt("F and V in lowest terms", () -> written.apply(factored))
                .orElseGet(() -> written.apply(entry -> entry));
    }

    /** The number, with the matrices as numbers if they are known. */
    public static ReproductionNumber inNumbers(NumericalAnalysis numerical, Optional<DiseaseFreeLinearization> linear) {
        double r0 = numerical.result.r0();
        Function<Function<DiseaseFreeLinearization, List<Entry>>, List<Entry>> numbers =
                matrix -> linear.map(matrix).orElse(List.of()).stream()
                        .map(entry -> new Entry(entry.row, entry.column, entry.value, Optional.empty()))
                        .toList();
        return new ReproductionNumber(
                r0,
                Optional.empty(),
                Lists.map(numerical.infected, numerical.model::name),
                numbers.apply(known -> entries(known, known.newInfections, entry -> entry)),
                numbers.apply(known -> entries(known, known.transitions, entry -> entry)),
                Double.isNaN(r0) ? List.of() : numbers.apply(ReproductionNumber::nextGeneration));
    }

    private static List<Entry> entries(DiseaseFreeLinearization linear, List<Expr> matrix, UnaryOperator<Expr> form) {
        List<Integer> infected = linear.numerical.infected;
        List<Entry> entries = new ArrayList<>();
        for (int k : Lists.indices(matrix.size(), k -> !matrix.get(k).is(0))) {
            Expr formula = form.apply(matrix.get(k));
            double value = linear.model.value(matrix.get(k), linear.equilibrium);
            if (!formula.is(0)) {
                entries.add(new Entry(
                        linear.model.name(infected.get(k / infected.size())),
                        linear.model.name(infected.get(k % infected.size())),
                        value,
                        Double.isFinite(value) ? Optional.of(formula) : Optional.empty()));
            }
        }
        return entries;
    }

    private static List<Entry> nextGeneration(DiseaseFreeLinearization linear) {
        List<Entry> entries = new ArrayList<>();
        linear.factorTransposed(0).ifPresent(transitions -> {
            for (int i : linear.numerical.infected) {
                double[] row = linear.row(linear.newInfections, i);
                transitions.solve(row);
                for (int k : Lists.indices(row.length, k -> row[k] != 0)) {
                    String column = linear.model.name(linear.numerical.spreading.get(k));
                    entries.add(new Entry(linear.model.name(i), column, row[k], Optional.empty()));
                }
            }
        });
        return entries;
    }
}
