package episweep.cli;

import episweep.epidemics.symbolic.SymbolicAnalysis;
import episweep.epidemics.symbolic.SymbolicAnalysis.Bound;
import episweep.epidemics.symbolic.SymbolicAnalysis.Quantity;
import episweep.epidemics.symbolic.SymbolicAnalysis.SteadyState;
import episweep.epidemics.symbolic.local.RouthHurwitz;
import episweep.epidemics.symbolic.lyapunov.GlobalStability;
import episweep.epidemics.symbolic.reproduction.ParameterSensitivity;
import episweep.epidemics.symbolic.reproduction.ReproductionNumber;
import episweep.epidemics.symbolic.reproduction.ReproductionNumber.Entry;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import episweep.input.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/** An analysis for reading, in the order of a paper, with numbers to six digits. */
final class AnalysisText {
    private static final int LARGEST_GRID = 6;
    private static final int MOST_LISTED = 6;

    /** Numbers from the inverse of this up to it are safely within the range of a double. */
    private static final double HUGE = 1e300;

    private final SymbolicAnalysis analysis;
    private final Model model;
    private final AnalysisFormulas formulas;
    private final StringBuilder out = new StringBuilder();

    AnalysisText(SymbolicAnalysis analysis) {
        this.analysis = analysis;
        model = analysis.model();
        formulas = new AnalysisFormulas(model);
    }

    String write() {
        String about = model.heading().about();
        out.append(model.name() + (about.isEmpty() ? "" : ": " + about) + "\n");
        analysis.regime().ifPresent(regime -> out.append("Regime: " + regime.key() + "\n"));
        analysis.longRun().ifPresent(verdict -> out.append("In the long run: " + verdict.inWords() + "\n"));
        Optional<AnalysisByLevel> byLevel = model.strata()
                .filter(any -> analysis.isInNumbers())
                .map(strata -> new AnalysisByLevel(model, strata, formulas));
        section(
                "Parameters",
                Stream.concat(
                        analysis.parameters().stream().map(this::quantity),
                        byLevel.stream().flatMap(AnalysisByLevel::arrays)));
        if (byLevel.isPresent()) {
            section(
                    model.flows().isEmpty() ? "Equations" : "Flows",
                    byLevel.get().lines());
        } else {
            Iterator<Expr> rates = model.rates().iterator();
            section(
                    "Equations",
                    model.compartmentNames().stream().map(name -> name + "' = " + formulas.text(rates.next())));
        }
        List<Bound> totals = analysis.conserved();
        section(
                "Conserved totals",
                totals.isEmpty()
                        ? Stream.of("none")
                        : abridged(totals.stream().map(this::bound).toList()));
        section(
                "New infections",
                analysis.newInfections().stream()
                        .map(into -> "into " + into.name() + ": " + formulas.text(into.value())));
        analysis.reproductionNumber().ifPresent(this::reproductionNumber);
        sensitivities();
        section(
                "Attracting region, with no compartment negative",
                analysis.region().stream().map(this::bound));
        analysis.equilibria().forEach(this::equilibrium);
        if (analysis.complete() && analysis.equilibria().stream().allMatch(SteadyState::diseaseFree)) {
            out.append("\nThere is no endemic equilibrium.\n");
        }
        section("Notes", analysis.notes().stream());
        return out.toString();
    }

    private void reproductionNumber(ReproductionNumber r0) {
        matrix("F, new infections at the disease-free equilibrium", r0.infected(), r0.newInfections());
        matrix("V, transitions of the infected", r0.infected(), r0.transitions());
        matrix("F·V⁻¹, the next-generation matrix", r0.infected(), r0.nextGeneration());
        List<String> lines = new ArrayList<>();
        if (!Double.isNaN(r0.value())) {
            lines.add("R0 = " + Numbers.brief(r0.value()));
        }
        r0.formula().ifPresent(formula -> {
            lines.add("R0 = " + formulas.text(formula));
            lines.add("LaTeX: R_0 = " + formulas.latex(formula));
            if (model.compartmentNames().stream().anyMatch(formula.symbols()::contains)) {
                lines.add("where a compartment has its disease-free value");
            }
        });
        section("Basic reproduction number", lines.stream());
    }

    /** All of some lines, or in an analysis in numbers the first few. */
    private Stream<String> abridged(List<String> lines) {
        return !analysis.isInNumbers() || lines.size() <= MOST_LISTED
                ? lines.stream()
                : Stream.concat(
                        lines.stream().limit(MOST_LISTED),
                        Stream.of("and " + (lines.size() - MOST_LISTED) + " more, which --json lists"));
    }

    /** Prints a matrix as a grid if it is small, and else entry by entry. */
    private void matrix(String title, List<String> names, List<Entry> entries) {
        if (names.size() > LARGEST_GRID || entries.isEmpty()) {
            section(
                    title,
                    abridged(entries.stream()
                            .map(each -> "[" + each.row() + ", " + each.column() + "] = "
                                    + valued(each.formula(), each.value()))
                            .toList()));
            return;
        }
        List<List<String>> rows = new ArrayList<>(List.of(new ArrayList<>(List.of(""))));
        rows.get(0).addAll(names);
        for (String name : names) {
            rows.add(Stream.concat(Stream.of(name), names.stream().map(column -> cell(entries, name, column)))
                    .toList());
        }
        table(title, rows);
    }

    private String cell(List<Entry> entries, String row, String column) {
        return entries.stream()
                .filter(entry -> entry.row().equals(row) && entry.column().equals(column))
                .map(entry -> entry.formula().map(formulas::text).orElse(number(entry.value())))
                .findFirst()
                .orElse("0");
    }

    private void sensitivities() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("parameter", "value", "elasticity", "R0 = 1 at")));
        for (ParameterSensitivity.Result each : analysis.sensitivities()) {
            rows.add(List.of(
                    each.parameter(),
                    Numbers.brief(each.value()),
                    Double.isNaN(each.elasticity()) ? "none" : Numbers.brief(each.elasticity()),
                    each.thresholds()
                            .map(values -> values.isEmpty()
                                    ? "none"
                                    : joined(values.stream().map(Numbers::brief)))
                            .orElse("not sought")));
        }
        if (rows.size() > 1) {
            table("Elasticities and thresholds of R0", rows);
        }
    }

    private void equilibrium(SteadyState equilibrium) {
        List<String> lines = new ArrayList<>();
        if (analysis.isInNumbers()) {
            double[] state =
                    equilibrium.state().stream().mapToDouble(Quantity::value).toArray();
            AnalysisByLevel.tables(model, state).forEach(rows -> aligned(rows).forEach(lines::add));
        } else {
            for (Quantity quantity : equilibrium.state()) {
                lines.add(Double.isNaN(quantity.value()) ? quantity.name() + " only accumulates" : quantity(quantity));
            }
        }
        boolean delayed = model.rates().stream().anyMatch(rate -> rate.uses(Op.DELAY));
        List<Complex> roots = equilibrium.local().roots();
        if (!roots.isEmpty()) {
            lines.add((delayed ? "rightmost characteristic roots: " : "eigenvalues: ")
                    + joined(abridged(roots.stream()
                            .filter(root -> root.getImaginary() >= 0)
                            .map(AnalysisText::conjugatePair)
                            .toList())));
        }
        equilibrium.local().routhHurwitz().ifPresent(criterion -> lines.addAll(routhHurwitz(criterion)));
        GlobalStability global = equilibrium.global();
        lines.add("local stability: " + equilibrium.stability().key());
        lines.add("global stability: " + global.verdict().key() + " (" + global.reason() + ")");
        global.function().ifPresent(function -> lines.add("Lyapunov function: " + formulas.roundedText(function)));
        section(equilibrium.diseaseFree() ? "Disease-free equilibrium" : "Endemic equilibrium", lines.stream());
    }

    private static List<String> routhHurwitz(RouthHurwitz criterion) {
        int order = criterion.determinants().size();
        StringBuilder polynomial = new StringBuilder(power(order));
        List<String> conditions = new ArrayList<>();
        for (int k = 1; k <= order; k++) {
            BigDecimal coefficient = criterion.coefficients().get(k);
            polynomial.append(coefficient.signum() < 0 ? " - " : " + ").append(number(coefficient.abs()));
            polynomial.append(k < order ? "*" + power(order - k) : "");
            BigDecimal minor = criterion.determinants().get(k - 1);
            conditions.add("Δ" + k + " = " + number(minor) + (minor.signum() > 0 ? " > 0" : " ≤ 0"));
        }
        return List.of(
                "characteristic polynomial: " + polynomial,
                "Routh–Hurwitz conditions " + (criterion.holds() ? "hold: " : "fail: ") + joined(conditions.stream()));
    }

    private static String power(int exponent) {
        return exponent == 1 ? "λ" : "λ^" + exponent;
    }

    private static String number(BigDecimal number) {
        double size = Math.abs(number.doubleValue());
        return size > 1 / HUGE && size < HUGE
                ? number(number.doubleValue())
                : number.round(new MathContext(6)).toString();
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Numbers.brief(value) : "(no finite value)";
    }

    private static String conjugatePair(Complex root) {
        return number(root.getReal()) + (root.getImaginary() == 0 ? "" : " ± " + number(root.getImaginary()) + "i");
    }

    private String quantity(Quantity quantity) {
        return quantity.name() + " = " + valued(quantity.formula(), quantity.value());
    }

    private String bound(Bound bound) {
        return formulas.roundedText(bound.sum())
                + (bound.equal() ? " = " : " ≤ ")
                + valued(bound.formula(), bound.value());
    }

    /** "formula = value", or the value alone if there is no formula or it is only a number. */
    private String valued(Optional<Expr> formula, double value) {
        boolean worthPrinting = formula.isPresent() && formula.get().op() != Op.CONSTANT;
        return (worthPrinting ? formulas.text(formula.get()) + " = " : "") + number(value);
    }

    private static String joined(Stream<String> items) {
        return items.collect(Collectors.joining(", "));
    }

    private void table(String title, List<List<String>> rows) {
        section(title, aligned(rows));
    }

    /** Rows of cells with their columns aligned. */
    private static Stream<String> aligned(List<List<String>> rows) {
        StringBuilder format = new StringBuilder();
        for (int j = 0; j < rows.get(0).size(); j++) {
            int width = 0;
            for (List<String> row : rows) {
                width = Math.max(width, row.get(j).length());
            }
            format.append("%-" + (width + 3) + "s");
        }
        return rows.stream()
                .map(row -> format.toString().formatted(row.toArray()).stripTrailing());
    }

    /** Prints a title and its lines, or nothing if there are none. */
    private void section(String title, Stream<String> lines) {
        String body = lines.map(line -> "  " + line + "\n").collect(Collectors.joining());
        out.append(body.isEmpty() ? "" : "\n" + title + "\n" + body);
    }
}
