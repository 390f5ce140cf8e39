package episweep.epidemics.longrun.late;

import episweep.epidemics.infection.Epidemic;
import episweep.input.expression.Expr;
import episweep.numerics.integrate.Problem;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rewrites a model's problem for a population in which nobody is infected. */
public final class NoInfection {
    private NoInfection() {}

    /** The infected stay at 0, so an event that seeds cases takes nobody from the susceptibles. */
    public static Problem of(Problem problem, Epidemic epidemic) {
        Map<Expr, Expr> empty = emptied(epidemic);
        Problem cleared = problem.rewritten(formulas -> Expr.substitute(formulas, empty));
        List<Problem.Event> events = cleared.events().stream()
                .map(event -> setting(event, target -> !empty.containsKey(target) && !losesSeeds(event, target, empty)))
                .filter(event -> !event.targets().isEmpty())
                .toList();
        List<Problem.Variable> variables = cleared.variables().stream()
                .map(x -> empty.containsKey(x.symbol()) ? new Problem.Variable(x.symbol(), Expr.ZERO) : x)
                .toList();
        return cleared.with(variables, problem.parameters(), events);
    }

    /** 0 for each infected compartment. */
    public static Map<Expr, Expr> emptied(Epidemic epidemic) {
        return epidemic.infected.stream()
                .mapToObj(i -> Expr.symbol(epidemic.name(i)))
                .collect(Collectors.toMap(symbol -> symbol, symbol -> Expr.ZERO));
    }

    /** The cases that an event brings in where nobody is infected. */
    public static List<Expr> imports(Problem.Event event, Map<Expr, Expr> emptied) {
        return IntStream.range(0, event.targets().size())
                .filter(k -> emptied.containsKey(event.targets().get(k)))
                .mapToObj(k -> event.values().get(k).substitute(emptied))
                .filter(cases -> !cases.is(0))
                .toList();
    }

    public static boolean setsCompartments(Problem problem) {
        return problem.events().stream().anyMatch(event -> !Collections.disjoint(event.targets(), problem.symbols()));
    }

    private static boolean losesSeeds(Problem.Event event, Expr target, Map<Expr, Expr> emptied) {
        Expr value = event.values().get(event.targets().indexOf(target));
        return imports(event, emptied).stream().map(target::minus).anyMatch(value::equals);
    }

    /** An event with only some of its targets. */
    static Problem.Event setting(Problem.Event event, Predicate<Expr> kept) {
        int[] places = IntStream.range(0, event.targets().size())
                .filter(k -> kept.test(event.targets().get(k)))
                .toArray();
        return new Problem.Event(
                event.condition(),
                event.first(),
                event.period(),
                event.last(),
                Arrays.stream(places).mapToObj(event.targets()::get).toList(),
                Arrays.stream(places).mapToObj(event.values()::get).toList());
    }
}
