package episweep.cli;

import episweep.epidemics.symbolic.SymbolicAnalysis;
import episweep.epidemics.symbolic.SymbolicAnalysis.Bound;
import episweep.epidemics.symbolic.SymbolicAnalysis.Entry;
import episweep.epidemics.symbolic.SymbolicAnalysis.Influence;
import episweep.epidemics.symbolic.SymbolicAnalysis.Quantity;
import episweep.epidemics.symbolic.SymbolicAnalysis.Reproduction;
import episweep.epidemics.symbolic.SymbolicAnalysis.Root;
import episweep.epidemics.symbolic.SymbolicAnalysis.RouthHurwitz;
import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An analysis for reading, in the order of a paper, with numbers to six digits. */
final class AnalysisText {
    private static final int LARGEST_GRID = 6;

    private final SymbolicAnalysis analysis;
    private final AnalysisFormulas formulas;
    private final StringBuilder out = new StringBuilder();

    private AnalysisText(SymbolicAnalysis analysis) {
        this.analysis = analysis;
        formulas = new AnalysisFormulas(analysis.model());
    }

    static String write(SymbolicAnalysis analysis) {
        return new AnalysisText(analysis).whole();
    }

    private String whole() {
        String about = analysis.model().heading().about();
        out.append(analysis.model().name())
                .append(about.isEmpty() ? "" : ": " + about)
                .append('\n');
        analysis.regime()
                .ifPresent(regime -> out.append("Regime: ").append(regime.key()).append('\n'));
        section("Parameters", analysis.parameters(), this::quantity);
        section(
                "Equations",
                analysis.equations(),
                equation -> equation.compartment() + "' = " + formulas.text(equation.rate()));
        List<String> totals = analysis.conserved().stream().map(this::bound).toList();
        section("Conserved totals", totals.isEmpty() ? List.of("none") : totals, line -> line);
        analysis.reproduction().ifPresent(this::reproduction);
        section("Elasticities and thresholds of R0", influences(), line -> line);
        section("Attracting region, with no compartment negative", analysis.region(), this::bound);
        analysis.equilibria().forEach(this::equilibrium);
        if (analysis.complete() && analysis.equilibria().stream().allMatch(SteadyState::diseaseFree)) {
            out.append("\nThere is no endemic equilibrium.\n");
        }
        section("Notes", analysis.notes(), line -> line);
        return out.toString();
    }

    private void reproduction(Reproduction reproduction) {
        List<String> infected = reproduction.infected();
        matrix("F, new infections at the disease-free equilibrium", infected, reproduction.newInfections());
        matrix("V, transitions of the infected", infected, reproduction.transitions());
        matrix("F·V⁻¹, the next-generation matrix", infected, reproduction.nextGeneration());
        List<String> lines = new ArrayList<>();
        if (!Double.isNaN(reproduction.value())) {
            lines.add("R0 = " + Numbers.brief(reproduction.value()));
        }
        reproduction.formula().ifPresent(formula -> {
            lines.add("R0 = " + formulas.text(formula));
            lines.add("LaTeX: R_0 = " + formulas.latex(formula));
            if (analysis.model().compartmentNames().stream().anyMatch(formula.symbols()::contains)) {
                lines.add("where a compartment has its disease-free value");
            }
        });
        section("Basic reproduction number", lines, line -> line);
    }

    /** As a grid if it is small, and else by its entries. */
    private void matrix(String title, List<String> names, List<Entry> entries) {
        if (names.size() > LARGEST_GRID || entries.isEmpty()) {
            section(
                    title,
                    entries,
                    entry -> "[" + entry.row() + ", " + entry.column() + "] = " + both(entry.formula(), entry.value()));
            return;
        }
        List<List<String>> rows = new ArrayList<>();
        for (int i = -1; i < names.size(); i++) {
            List<String> row = new ArrayList<>(List.of(i < 0 ? "" : names.get(i)));
            for (String name : names) {
                row.add(i < 0 ? name : "0");
            }
            rows.add(row);
        }
        for (Entry entry : entries) {
            rows.get(1 + names.indexOf(entry.row()))
                    .set(
                            1 + names.indexOf(entry.column()),
                            entry.formula().map(formulas::text).orElse(Numbers.brief(entry.value())));
        }
        section(title, aligned(rows), line -> line);
    }

    private List<String> influences() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("parameter", "value", "elasticity", "R0 = 1 at")));
        for (Influence influence : analysis.influences()) {
            rows.add(List.of(
                    influence.parameter(),
                    Numbers.brief(influence.value()),
                    Double.isNaN(influence.elasticity()) ? "none" : Numbers.brief(influence.elasticity()),
                    influence
                            .thresholds()
                            .map(values -> values.isEmpty() ? "none" : joined(values, Numbers::brief))
                            .orElse("not sought")));
        }
        return rows.size() == 1 ? List.of() : aligned(rows);
    }

    private void equilibrium(SteadyState equilibrium) {
        List<String> lines = new ArrayList<>();
        for (Quantity quantity : equilibrium.state()) {
            lines.add(Double.isNaN(quantity.value()) ? quantity.name() + " only accumulates" : quantity(quantity));
        }
        boolean delayed = analysis.equations().stream()
                .anyMatch(equation -> equation.rate().contains(node -> node.op() == Op.DELAY));
        if (!equilibrium.roots().isEmpty()) {
            lines.add((delayed ? "rightmost characteristic roots: " : "eigenvalues: ")
                    + joined(
                            equilibrium.roots().stream()
                                    .filter(root -> root.imaginary() >= 0)
                                    .toList(),
                            AnalysisText::root));
        }
        equilibrium.criterion().ifPresent(criterion -> lines.addAll(routhHurwitz(criterion)));
        lines.add("local stability: " + equilibrium.stability().key());
        lines.add("global stability: " + equilibrium.global().verdict().key() + " ("
                + equilibrium.global().reason() + ")");
        equilibrium
                .global()
                .function()
                .ifPresent(function -> lines.add("Lyapunov function: " + formulas.text(rounded(function.formula()))));
        section(equilibrium.diseaseFree() ? "Disease-free equilibrium" : "Endemic equilibrium", lines, line -> line);
    }

    private static List<String> routhHurwitz(RouthHurwitz criterion) {
        int order = criterion.determinants().size();
        StringBuilder polynomial = new StringBuilder(power(order));
        for (int k = 1; k <= order; k++) {
            BigDecimal coefficient = criterion.coefficients().get(k);
            polynomial.append(coefficient.signum() < 0 ? " - " : " + ").append(brief(coefficient.abs()));
            polynomial.append(k < order ? "*" + power(order - k) : "");
        }
        return List.of(
                "characteristic polynomial: " + polynomial,
                "Routh–Hurwitz conditions " + (criterion.holds() ? "hold: " : "fail: ")
                        + joined(IntStream.range(0, order).boxed().toList(), k -> {
                            BigDecimal minor = criterion.determinants().get(k);
                            return "Δ" + (k + 1) + " = " + brief(minor) + (minor.signum() > 0 ? " > 0" : " ≤ 0");
                        }));
    }

    private static String power(int exponent) {
        return exponent == 1 ? "λ" : "λ^" + exponent;
    }

    private static String brief(BigDecimal number) {
        double value = number.doubleValue();
        return Math.abs(value) > 1e-300 && Math.abs(value) < 1e300
                ? Numbers.brief(value)
                : number.round(new MathContext(6)).toString();
    }

    private static String root(Root root) {
        return Numbers.brief(root.real())
                + (root.imaginary() == 0 ? "" : " ± " + Numbers.brief(root.imaginary()) + "i");
    }

    private String quantity(Quantity quantity) {
        return quantity.name() + " = " + both(quantity.formula(), quantity.value());
    }

    private String bound(Bound bound) {
        return formulas.text(rounded(bound.sum()))
                + (bound.equal() ? " = " : " ≤ ")
                + both(bound.formula(), bound.value());
    }

    private String both(Optional<Expr> formula, double value) {
        return formula.filter(present -> present.op() != Op.CONSTANT)
                        .map(present -> formulas.text(present) + " = ")
                        .orElse("")
                + Numbers.brief(value);
    }

    private static Expr rounded(Expr formula) {
        return Expr.rewrite(
                        List.of(formula),
                        (Expr node, List<Expr> parts) -> node.op() == Op.CONSTANT
                                ? Expr.constant(Double.parseDouble(Numbers.brief(node.value())))
                                : node.with(parts))
                .get(0);
    }

    private static List<String> aligned(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        rows.forEach(row -> IntStream.range(0, widths.length)
                .forEach(j -> widths[j] = Math.max(widths[j], row.get(j).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(j -> row.get(j)
                                + " ".repeat(widths[j] + 3 - row.get(j).length()))
                        .collect(Collectors.joining())
                        .stripTrailing())
                .toList();
    }

    private static <T> String joined(List<T> items, Function<T, String> text) {
        return items.stream().map(text).collect(Collectors.joining(", "));
    }

    private <T> void section(String title, List<T> items, Function<T, String> line) {
        if (!items.isEmpty()) {
            out.append('\n').append(title).append('\n');
            items.forEach(item -> out.append("  ").append(line.apply(item)).append('\n'));
        }
    }
}
