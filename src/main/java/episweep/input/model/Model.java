package episweep.input.model;

import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Expr;
import episweep.input.expression.Scope;
import episweep.input.series.SeriesLine;
import episweep.input.text.Dates;
import episweep.input.text.Location;
import episweep.input.text.Phrase;
import episweep.input.text.Spelling;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A model after checking: every name is declared, nothing is defined through itself, and dimensions are written out.
 *
 * @param parameters each after those it is derived from; they use only other parameters
 * @param definitions each after those it uses
 * @param flows empty if the model gives {@code equations}
 * @param equations one for each compartment, in their order; empty if the model gives {@code flows}
 * @param series how some of the definitions were given; only a writer and the {@link Bounds} need them
 * @param strata how its dimensions were written out, if it has any
 */
public record Model(
        Heading heading,
        List<Compartment> compartments,
        List<Parameter> parameters,
        List<Assignment> definitions,
        List<Flow> flows,
        List<Assignment> equations,
        List<Event> events,
        Infection infection,
        List<SeriesLine> series,
        Optional<Strata> strata) {

    /** A model without series or dimensions. */
    public Model(
            Heading heading,
            List<Compartment> compartments,
            List<Parameter> parameters,
            List<Assignment> definitions,
            List<Flow> flows,
            List<Assignment> equations,
            List<Event> events,
            Infection infection) {
        this(
                heading,
                compartments,
                parameters,
                definitions,
                flows,
                equations,
                events,
                infection,
                List.of(),
                Optional.empty());
    }

    /**
     * The name and the optional descriptions, which are empty where none was given.
     *
     * @param start the date of t = 0
     */
    public record Heading(
            String name,
            String about,
            String source,
            String timeUnit,
            Optional<LocalDate> start,
            Location where,
            List<Warning> warnings) {
        public Heading(String name, String about, String source, String timeUnit, Location where) {
            this(name, about, source, timeUnit, Optional.empty(), where, List.of());
        }

        Heading with(List<Warning> found) {
            return new Heading(name, about, source, timeUnit, start, where, found);
        }

        /** With the value of a {@code start} key. */
        Heading startingOn(Phrase date) {
            if (start.isPresent()) {
                throw date.fault("the model has its own \"start\", " + start.get(), "keep one of the two");
            } else if (!timeUnit.matches("(?i)|d|days?")) {
                throw date.fault(
                        "with \"start\" time is in days, and the model's time_unit is " + Spelling.quoted(timeUnit),
                        "write the rates per day, or leave out the start");
            }
            return new Heading(name, about, source, timeUnit, Optional.of(Dates.parse(date)), where, warnings);
        }
    }

    /** Something that the reader noticed and that stops no job. It may lapse once the model's infected are named. */
    public record Warning(String text, boolean onlyWithoutInfected) {}

    /** A state variable; {@code initial} uses only parameters. */
    public record Compartment(String name, Expr initial, boolean signed, String about) {}

    /** A constant of one run; {@code min} and {@code max} are infinite where none was given. */
    public record Parameter(String name, Expr value, double min, double max, String about) {}

    /** A name and its formula: a definition, an equation, or what an event sets. */
    public record Assignment(String name, Expr value) {}

    /** A movement between compartments; {@code from} is empty for a birth and {@code to} for a death. */
    public record Flow(String from, String to, Expr rate) {
        /** For each compartment that the flows touch, what enters it less what leaves it. */
        public static Map<String, Expr> net(List<Flow> flows) {
            Map<String, Expr> net = new HashMap<>();
            for (Flow flow : flows) {
                net.merge(flow.from, flow.rate.negated(), Expr::plus);
                net.merge(flow.to, flow.rate, Expr::plus);
            }
            return net;
        }
    }

    /** Sets compartments and parameters, all from the state before the event. */
    public record Event(Trigger trigger, List<Assignment> set) {
        /** The names that any of these events sets. */
        public static Set<String> targets(List<Event> events) {
            return events.stream()
                    .flatMap(event -> event.set.stream())
                    .map(Assignment::name)
                    .collect(Collectors.toCollection(HashSet::new));
        }
    }

    /** When an event fires. */
    public sealed interface Trigger {
        List<Expr> formulas();

        /** The same kind of trigger, with other {@link #formulas}. */
        Trigger with(List<Expr> formulas);
    }

    /** Once, at a time that uses only parameters. */
    public record At(Expr time) implements Trigger {
        @Override
        public List<Expr> formulas() {
            return List.of(time);
        }

        @Override
        public Trigger with(List<Expr> formulas) {
            return new At(formulas.get(0));
        }
    }

    /** At {@code from}, {@code from + period} and so on, up to and including {@code until}; all use only parameters. */
    public record Every(Expr period, Expr from, Expr until) implements Trigger {
        /** The {@code until} of an event that goes on without end. */
        public static final Expr ENDLESS = Expr.constant(Double.POSITIVE_INFINITY);

        @Override
        public List<Expr> formulas() {
            return List.of(period, from, until);
        }

        @Override
        public Trigger with(List<Expr> formulas) {
            return new Every(formulas.get(0), formulas.get(1), formulas.get(2));
        }
    }

    /** Each time the condition turns true. */
    public record When(Expr condition) implements Trigger {
        @Override
        public List<Expr> formulas() {
            return List.of(condition);
        }

        @Override
        public Trigger with(List<Expr> formulas) {
            return new When(formulas.get(0));
        }
    }

    /**
     * What the model says about the disease. All is empty for a model that is only integrated.
     *
     * @param counted the {@code count} list, or else all the infected
     * @param newInfections empty unless the model overrides them
     * @param diseaseFree empty unless the model overrides it; the values use only parameters
     * @param where the {@code infected} list
     */
    public record Infection(
            List<String> infected,
            List<String> counted,
            List<Assignment> newInfections,
            List<Assignment> diseaseFree,
            Location where) {}

    /** The same model, with another account of its disease. */
    public Model with(Infection other) {
        return new Model(
                heading, compartments, parameters, definitions, flows, equations, events, other, series, strata);
    }

    /** The same dynamics, with other declarations. */
    public Model with(List<Compartment> states, List<Parameter> constants, List<Assignment> defined) {
        return new Model(heading, states, constants, defined, flows, equations, events, infection, series, strata);
    }

    /** The same declarations, with other dynamics. One of the two lists is empty. */
    public Model withRates(List<Flow> moves, List<Assignment> changes) {
        return new Model(
                heading, compartments, parameters, definitions, moves, changes, events, infection, series, strata);
    }

    /** The same model, with the date of t = 0 that a job gives it. */
    public Model startingOn(Phrase date) {
        if (strata.isPresent()) {
            WrittenModel written = strata.get().written();
            return ModelExpansion.of(
                    written.with(written.lines().startingOn(date)), strata.get().variation());
        }
        return new Model(
                heading.startingOn(date),
                compartments,
                parameters,
                definitions,
                flows,
                equations,
                events,
                infection,
                series,
                strata);
    }

    Model withSeries(List<SeriesLine> lines) {
        return new Model(
                heading, compartments, parameters, definitions, flows, equations, events, infection, lines, strata);
    }

    Model with(Heading other, Strata expansion) {
        return new Model(
                other,
                compartments,
                parameters,
                definitions,
                flows,
                equations,
                events,
                infection,
                series,
                Optional.of(expansion));
    }

    /**
     * The same model, ready for runs that give these names other values, or that control them. The arrays of a model
     * with dimensions are numbers in its formulas, so one must ask for this before varying an element or what an array
     * is derived from. An array's bare name becomes a parameter that all of its elements equal.
     */
    public Model varying(Collection<String> names) {
        return strata.filter(own -> !names.stream().allMatch(own::follows))
                .map(own -> ModelExpansion.of(own.written(), own.variation().and(names)))
                .orElse(this);
    }

    /** The same model, with every element of its arrays as a parameter, for formulas that people read. */
    public Model symbolic() {
        return strata.map(own -> ModelExpansion.of(
                        own.written(), new Strata.Variation(own.variation().names(), true)))
                .orElse(this);
    }

    /** The compartments as they were declared. The elements of each follow one another in {@link #compartments}. */
    public List<ArrayShape> compartmentArrays() {
        return WrittenModel.of(this).compartments();
    }

    /** The definitions that are no series. */
    public List<Assignment> formulaDefinitions() {
        Set<String> names = series.stream().map(SeriesLine::name).collect(Collectors.toSet());
        return definitions.stream().filter(one -> !names.contains(one.name())).toList();
    }

    public String name() {
        return heading.name();
    }

    /** What the user of a job on this model should be told. */
    public List<String> warnings() {
        return heading.warnings().stream()
                .filter(warning ->
                        !warning.onlyWithoutInfected() || infection.infected().isEmpty())
                .map(Warning::text)
                .toList();
    }

    public List<String> compartmentNames() {
        return compartments.stream().map(Compartment::name).toList();
    }

    public List<String> parameterNames() {
        return parameters.stream().map(Parameter::name).toList();
    }

    /** The names that its formulas may use. */
    public Scope scope() {
        return strata.map(Strata::scope)
                .orElseGet(() -> new Scope(
                        parameterNames(),
                        compartmentNames(),
                        definitions.stream().map(Assignment::name).toList()))
                .startingOn(start());
    }

    /** The names that a formula may use which is measured along its runs: its own, and each {@link BuiltInName}. */
    public Scope measuringScope() {
        return scope().and(BuiltInName.keys());
    }

    /** The date of t = 0, if time is in days since a date. */
    public Optional<LocalDate> start() {
        return heading.start();
    }

    /** The compartments as symbols. */
    public List<Expr> state() {
        return compartmentNames().stream().map(Expr::symbol).toList();
    }

    /** These formulas with the definitions written out, so that only compartments, parameters and time remain. */
    public List<Expr> inline(List<Expr> formulas) {
        Map<Expr, Expr> meanings = new HashMap<>();
        definitions.forEach(definition -> meanings.put(Expr.symbol(definition.name()), definition.value()));
        // One walk for all: each definition comes after those it uses, so its formula is done when its name is met.
        List<Expr> roots = new ArrayList<>();
        definitions.forEach(definition -> roots.add(definition.value()));
        roots.addAll(formulas);
        Map<Expr, Expr> done = new HashMap<>();
        for (Expr node : Expr.postOrder(roots)) {
            Expr meaning = meanings.get(node);
            List<Expr> parts = new ArrayList<>(node.args().size());
            node.args().forEach(arg -> parts.add(Objects.requireNonNull(done.get(arg))));
            done.put(node, meaning == null ? node.with(parts) : Objects.requireNonNull(done.get(meaning)));
        }
        return formulas.stream()
                .map(formula -> Objects.requireNonNull(done.get(formula)))
                .toList();
    }

    public Expr inline(Expr formula) {
        return inline(List.of(formula)).get(0);
    }

    /** Each compartment's rate of change, with the definitions written out. */
    public List<Expr> rates() {
        if (flows.isEmpty()) {
            return inline(equations.stream().map(Assignment::value).toList());
        }
        Map<String, Expr> net = Flow.net(flows);
        return inline(compartmentNames().stream()
                .map(name -> net.getOrDefault(name, Expr.ZERO))
                .toList());
    }

    /** The value of every parameter when nothing is varied. */
    public Map<String, Double> defaults() {
        return valuesAt(List.of());
    }

    /** The value of every parameter at a point, and of the initial values that the point gives. */
    public Map<String, Double> valuesAt(List<String> varied, double... point) {
        Map<String, Double> values = new HashMap<>();
        for (int k = 0; k < point.length; k++) {
            values.put(varied.get(k), point[k]);
        }
        for (Parameter parameter : parameters) {
            values.putIfAbsent(
                    parameter.name(), parameter.value().evaluate(0, name -> Objects.requireNonNull(values.get(name))));
        }
        return values;
    }
}
