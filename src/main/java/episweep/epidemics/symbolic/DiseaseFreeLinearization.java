package episweep.epidemics.symbolic;

import episweep.epidemics.dynamics.ConservedTotal;
import episweep.epidemics.equilibrium.DiseaseFreeState;
import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.numerics.linear.Lu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A model where nobody is infected: its equilibrium, F and V, as numbers and as formulas. */
final class DiseaseFreeLinearization {
    final Setting setting;
    final double[] state;
    final List<Integer> infected;
    final List<Integer> spreading;

    /** Over the infected. The uninfected in them stand for their disease-free values. */
    final List<List<Expr>> newInfections;

    final List<List<Expr>> transitions;

    private final Epidemic epidemic;
    private final DiseaseFreeState calm;
    private final Map<Expr, Expr> nobodyInfected = new HashMap<>();

    DiseaseFreeLinearization(NumericalAnalysis survey, double[] state) {
        setting = survey.setting();
        this.state = state;
        epidemic = survey.dynamics().epidemic();
        calm = survey.calm();
        spreading = calm.spreading();
        infected = Arrays.stream(epidemic.infected()).boxed().toList();
        infected.forEach(i -> nobodyInfected.put(setting.state.get(i), Expr.ZERO));
        newInfections = linearised(epidemic.newInfections());
        transitions =
                linearised(epidemic.transitions().stream().map(Expr::negated).toList());
    }

    /** An entry of F or V at the equilibrium, by compartments. */
    double value(List<List<Expr>> matrix, int row, int column) {
        Expr entry = matrix.get(infected.indexOf(row)).get(infected.indexOf(column));
        return entry.is(0) ? 0 : setting.value(entry, state);
    }

    /** For each spreading compartment, the rate at which one member infects. */
    double[] infectiousness() {
        return spreading.stream()
                .mapToDouble(j -> spreading.stream()
                        .mapToDouble(i -> value(newInfections, i, j))
                        .sum())
                .toArray();
    }

    /** Factors (V − share·F)ᵀ over the spreading, so that solving for a row r gives r·(V − share·F)⁻¹. */
    Optional<Lu> turnover(double share) {
        int n = spreading.size();
        Lu lu = new Lu(n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                int row = spreading.get(i);
                int column = spreading.get(j);
                lu.matrix()[j * n + i] = value(transitions, row, column) - share * value(newInfections, row, column);
            }
        }
        return lu.factor(n) ? Optional.of(lu) : Optional.empty();
    }

    /** Every compartment's value as a formula of the parameters, if the equilibrium is rational in them. */
    Optional<List<Expr>> formulas() {
        List<Model.Assignment> given = setting.model.infection().diseaseFree();
        if (!given.isEmpty()) {
            List<Expr> values = new ArrayList<>(Collections.nCopies(state.length, Expr.ZERO));
            given.forEach(value -> values.set(setting.state.indexOf(Expr.symbol(value.name())), value.value()));
            return Optional.of(values);
        }
        List<Expr> start = start();
        List<Integer> settling = calm.settling();
        Map<Expr, Expr> fixed = new HashMap<>();
        for (int i = 0; i < state.length; i++) {
            fixed.put(setting.state.get(i), settling.contains(i) ? setting.state.get(i) : start.get(i));
        }
        List<Expr> rates = new ArrayList<>(Epidemic.withoutDelays(epidemic.rates()));
        for (ConservedTotal total : calm.totals()) {
            rates.set(
                    total.keeper(),
                    Expr.sum(settling.stream()
                            .map(i -> setting.state.get(i).minus(start.get(i)).times(total.weight(i)))
                            .toList()));
        }
        List<Expr> equations = Expr.substitute(settling.stream().map(rates::get).toList(), fixed);
        return solve(equations, settling, start).filter(this::isEquilibrium);
    }

    private Optional<List<Expr>> solve(List<Expr> equations, List<Integer> settling, List<Expr> start) {
        Algebra algebra = setting.algebra(equations);
        List<Expr> variables = algebra.variables();
        double[] root = variables.stream()
                .mapToDouble(variable -> setting.value(variable, state))
                .toArray();
        List<Integer> unknowns = settling.stream()
                .map(i -> variables.indexOf(setting.state.get(i)))
                .toList();
        boolean hidden = variables.stream()
                .anyMatch(variable -> !variable.args().isEmpty() && variable.contains(setting.state::contains));
        if (hidden || unknowns.contains(-1)) {
            return Optional.empty();
        }
        Factored writer = setting.writer(algebra, state);
        return Elimination.solve(equations.stream().map(algebra::read).toList(), unknowns, i -> root[i])
                .map(solved -> Matrices.indices(state.length).stream()
                        .map(i -> settling.contains(i)
                                ? writer.write(Objects.requireNonNull(solved.get(unknowns.get(settling.indexOf(i)))))
                                : setting.factored(start.get(i), state).orElse(start.get(i)))
                        .toList());
    }

    private boolean isEquilibrium(List<Expr> formulas) {
        double scale = Arrays.stream(state).map(Math::abs).sum();
        return Matrices.indices(state.length).stream()
                .allMatch(i -> Setting.agree(setting.value(formulas.get(i), state), state[i], scale));
    }

    /** The initial values, with the infected returned to where they come from. */
    private List<Expr> start() {
        List<Expr> initial = setting.model.compartments().stream()
                .map(Model.Compartment::initial)
                .toList();
        List<Expr> start = new ArrayList<>(initial);
        for (int i : infected) {
            start.set(i, Expr.ZERO);
            List<Integer> homes = calm.homes(i);
            Expr sum = Expr.sum(homes.stream().map(initial::get).toList());
            boolean shared = homes.size() > 1 && setting.value(sum, state) > 0;
            for (int home : shared ? homes : homes.stream().limit(1).toList()) {
                Expr share = shared ? initial.get(home).over(sum) : Expr.ONE;
                start.set(home, start.get(home).plus(initial.get(i).times(share)));
            }
        }
        return start;
    }

    private List<List<Expr>> linearised(List<Expr> rates) {
        int n = infected.size();
        List<Expr> entries = Expr.substitute(
                Derivatives.jacobian(
                        Epidemic.withoutDelays(infected.stream().map(rates::get).toList()),
                        infected.stream().map(setting.state::get).toList()),
                nobodyInfected);
        return Matrices.indices(n).stream()
                .map(i -> entries.subList(i * n, (i + 1) * n))
                .toList();
    }
}
