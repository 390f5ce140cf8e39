package episweep.analysis;

import episweep.compile.Formulas;
import episweep.expression.Derivatives;
import episweep.expression.Expr;
import episweep.model.Model;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An epidemic's formulas, compiled for the study of its equilibria. Threads may share it. */
public final class Dynamics {
    private static final int MOST_STRUCTURES = 4096;

    final Epidemic epidemic;
    final Formulas rates;
    final Formulas jacobian;

    /** Of the terms, followed by those of the new infections. */
    final Formulas coefficients;

    /** Two square matrices over the infected: F, and then V. */
    final Formulas generations;

    /** The disease-free equilibrium if the model gives it; else no formula. */
    final Formulas diseaseFree;

    final boolean dependsOnTime;

    /** Empty if no rate has a delay. */
    final Optional<Transit> transit;

    private final List<Expr> parameters;
    private final Map<BitSet, Structure> structures = new ConcurrentHashMap<>();
    private final Map<Expr, Formulas> divisors = new ConcurrentHashMap<>();

    /** Compiles the epidemic for the model's parameters, in their order. */
    public Dynamics(Epidemic epidemic) {
        this.epidemic = epidemic;
        parameters = epidemic.model.parameterNames().stream().map(Expr::symbol).toList();
        List<Expr> state = epidemic.model.state();
        List<Expr> atRest = Cancellation.avoided(Epidemic.withoutDelays(epidemic.rates()), state);
        rates = compile(atRest);
        jacobian = compile(Derivatives.jacobian(atRest, state));
        coefficients = compile(Stream.concat(epidemic.terms.stream(), epidemic.infections.stream())
                .map(Term::coefficient)
                .toList());
        List<Expr> rows = new ArrayList<>();
        epidemic.infected.stream()
                .forEach(i -> rows.add(epidemic.newInfections().get(i)));
        epidemic.infected.stream()
                .forEach(i -> rows.add(epidemic.transitions().get(i).negated()));
        generations = compile(Derivatives.jacobian(
                Epidemic.withoutDelays(rows),
                epidemic.infected.stream().mapToObj(state::get).toList()));
        List<Model.Assignment> given = epidemic.model.infection().diseaseFree();
        Map<String, Expr> values =
                given.stream().collect(Collectors.toMap(Model.Assignment::name, Model.Assignment::value));
        diseaseFree = compile(
                given.isEmpty()
                        ? List.of()
                        : state.stream()
                                .map(symbol -> values.getOrDefault(symbol.name(), Expr.ZERO))
                                .toList());
        dependsOnTime = epidemic.dependsOnTime();
        transit = epidemic.hasDelays() ? Optional.of(new Transit(epidemic, parameters)) : Optional.empty();
    }

    public Epidemic epidemic() {
        return epidemic;
    }

    /** The structure that goes with these signs of the coefficients. */
    Structure structure(byte[] signs) {
        if (structures.size() > MOST_STRUCTURES) {
            structures.clear();
        }
        BitSet key = BitSet.valueOf(signs);
        return structures.computeIfAbsent(key, unused -> new Structure(this, signs.clone()));
    }

    Formulas divisor(Expr formula) {
        return divisors.computeIfAbsent(formula, unused -> compile(List.of(formula)));
    }

    private Formulas compile(List<Expr> formulas) {
        return new Formulas(formulas, epidemic.model.state(), parameters);
    }
}
