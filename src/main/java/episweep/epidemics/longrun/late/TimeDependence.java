package episweep.epidemics.longrun.late;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Lazy;
import episweep.numerics.linear.Vectors;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The parts of a model's formulas that change with time, laid out for {@link LateBehaviour}. Threads may share it. */
final class TimeDependence {
    /**
     * A formula that depends on time or is part of a condition on the compartments; or, as a leaf, an argument of one.
     *
     * @param args their places among the nodes; none for a leaf
     * @param targets the parameters in a leaf that events set, by their place in the model
     */
    @SuppressWarnings("ArrayRecordComponent") // Nodes are never compared.
    record Node(Expr formula, int[] args, boolean timed, boolean moving, BitSet targets) {}

    /** An event, with the places of its formulas among the nodes and of its targets among the parameters. */
    @SuppressWarnings("ArrayRecordComponent") // Events are never compared.
    record PlacedEvent(Model.Event event, int[] trigger, int[] values, BitSet targets, boolean feedback) {}

    /** With the {@link TimeFactors} of its products gathered. */
    final Model model;

    /** Each after its arguments. */
    final List<Node> nodes = new ArrayList<>();

    final List<PlacedEvent> events = new ArrayList<>();

    /** The places of the rates that depend on time. */
    final BitSet rates = new BitSet();

    /** Those of them that only fill a compartment which nothing reads, and may do as they like. */
    final BitSet tallies = new BitSet();

    /** The value of each leaf that holds only parameters. */
    final Formulas leaves;

    /** The value of each node that holds no compartment. */
    final Lazy<Formulas> values;

    private final Map<Expr, Integer> places = new HashMap<>();

    TimeDependence(WrittenOutModel written) {
        model = WrittenOutModel.rewritten(
                written.model, formulas -> TimeFactors.gathered(formulas, written.compartments, written.targets));
        List<Expr> parameters =
                model.parameterNames().stream().map(Expr::symbol).toList();
        layOut(written, parameters);
        model.flows().forEach(flow -> addRate(flow.rate(), written, flow.from(), flow.to()));
        Stream.concat(model.equations().stream(), model.infection().newInfections().stream())
                .forEach(rate -> addRate(rate.value(), written, rate.name()));
        for (Model.Event event : model.events()) {
            events.add(new PlacedEvent(
                    event,
                    places(event.trigger().formulas()),
                    places(event.set().stream().map(Model.Assignment::value).toList()),
                    Vectors.setOf(event.set().stream()
                            .mapToInt(set -> parameters.indexOf(Expr.symbol(set.name())))
                            .filter(place -> place >= 0)
                            .toArray()),
                    written.isFeedback(event)));
        }
        leaves = compile(node -> !node.timed && !node.moving, parameters);
        values = new Lazy<>(() -> compile(node -> !node.moving, parameters));
    }

    private void layOut(WrittenOutModel written, List<Expr> parameters) {
        List<Expr> formulas = WrittenOutModel.formulas(model);
        Set<Expr> timed = Expr.containing(formulas, Expr.TIME::equals);
        Set<Expr> moving = Expr.containing(formulas, written.compartments::contains);
        Set<Expr> opened = new HashSet<>(timed);
        Set<Expr> listed = new HashSet<>(timed);
        for (Model.Event event : model.events()) {
            List<Expr> trigger = event.trigger().formulas();
            Expr.postOrder(trigger).stream().filter(moving::contains).forEach(opened::add);
            listed.addAll(trigger);
            event.set().forEach(set -> listed.add(set.value()));
        }
        opened.forEach(node -> listed.addAll(node.args()));
        for (Expr node : Expr.postOrder(formulas)) {
            if (listed.contains(node)) {
                BitSet targets = new BitSet();
                if (!timed.contains(node) && !moving.contains(node)) {
                    Expr.postOrder(List.of(node)).stream()
                            .filter(written.targets::contains)
                            .forEach(target -> targets.set(parameters.indexOf(target)));
                }
                places.put(node, nodes.size());
                int[] args = places(opened.contains(node) ? node.args() : List.of());
                nodes.add(new Node(node, args, timed.contains(node), moving.contains(node), targets));
            }
        }
    }

    private void addRate(Expr rate, WrittenOutModel written, String... compartments) {
        Integer place = places.get(rate);
        if (place != null && nodes.get(place).timed) {
            boolean tally = Stream.of(compartments).noneMatch(written.needed::contains);
            tallies.set(place, tally && (tallies.get(place) || !rates.get(place)));
            rates.set(place);
        }
    }

    private int[] places(List<Expr> formulas) {
        return formulas.stream().mapToInt(places::get).toArray();
    }

    private Formulas compile(Predicate<Node> wanted, List<Expr> parameters) {
        return new Formulas(
                nodes.stream()
                        .map(node -> wanted.test(node) ? node.formula : Expr.ZERO)
                        .toList(),
                List.of(),
                parameters);
    }
}
