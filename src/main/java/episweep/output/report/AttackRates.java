package episweep.output.report;

import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.infection.Term;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.expression.Expr;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The new infections in each level of a dimension, and the people whom they fall on. As in total_infections, only
 * infections that lead to the counted compartments are taken, and vectors or a reservoir are not among the people.
 */
final class AttackRates {
    private final Model model;
    private final List<Experiment.Output> integrals = new ArrayList<>();

    /** For each dimension in which people are infected, where its levels start among the integrals. */
    private final Map<Dimension, Integer> starts = new HashMap<>();

    /** The names of the arrays that people pass between. It is empty if some of them are no compartment. */
    private final Set<String> hosts = new HashSet<>();

    AttackRates(Experiment experiment) {
        model = experiment.model();
        if (model.strata().isEmpty() || model.infection().infected().isEmpty() || experiment.time() == 0) {
            return;
        }
        Epidemic epidemic = Epidemic.of(model, experiment.changing());
        Set<Expr> counted = new HashSet<>(Expr.postOrder(List.of(epidemic.incidence())));
        Map<String, Expr> cases = new HashMap<>();
        epidemic.cases().stream()
                .filter(into -> counted.contains(into.value()))
                .forEach(into -> cases.put(into.name(), into.value()));
        List<ArrayShape> receiving = model.compartmentArrays().stream()
                .filter(array -> array.elements().stream().anyMatch(cases::containsKey))
                .toList();
        if (epidemic.implicitSusceptibles().isEmpty()) {
            receiving.forEach(array -> hosts.add(array.name()));
            addConnected(epidemic);
            addUnchanging(epidemic);
        }
        for (Dimension dimension : model.scope().shapes().dimensions().values()) {
            if (!receiving.isEmpty() && allHave(receiving, dimension)) {
                starts.put(dimension, integrals.size());
                addIntegrals(dimension, receiving, cases);
            }
        }
    }

    private static boolean allHave(List<ArrayShape> arrays, Dimension dimension) {
        return arrays.stream().allMatch(array -> array.dimensions().contains(dimension));
    }

    private void addConnected(Epidemic epidemic) {
        Set<List<String>> links = epidemic.terms.stream()
                .filter(term -> term.origin() != Term.OUTSIDE)
                .map(term -> List.of(
                        ArrayShape.bareName(epidemic.name(term.row())),
                        ArrayShape.bareName(epidemic.name(term.origin()))))
                .collect(Collectors.toSet());
        for (int known = 0; known < hosts.size(); ) {
            known = hosts.size();
            links.stream().filter(link -> !Collections.disjoint(link, hosts)).forEach(hosts::addAll);
        }
    }

    /** People who are set aside at the start, such as the vaccinated, may take part in no flow. They count all the same. */
    private void addUnchanging(Epidemic epidemic) {
        Set<String> changing = epidemic.terms.stream()
                .mapToInt(Term::row)
                .distinct()
                .mapToObj(row -> ArrayShape.bareName(epidemic.name(row)))
                .collect(Collectors.toSet());
        List<ArrayShape> arrays = model.compartmentArrays();
        Set<List<Dimension>> shapes = arrays.stream()
                .filter(array -> hosts.contains(array.name()))
                .map(ArrayShape::dimensions)
                .collect(Collectors.toSet());
        arrays.stream()
                .filter(array -> !changing.contains(array.name()) && shapes.contains(array.dimensions()))
                .forEach(array -> hosts.add(array.name()));
    }

    private void addIntegrals(Dimension dimension, List<ArrayShape> receiving, Map<String, Expr> cases) {
        Expr[] rates = new Expr[dimension.size()];
        Arrays.fill(rates, Expr.ZERO);
        for (ArrayShape array : receiving) {
            for (int element = 0; element < array.size(); element++) {
                int level = array.levels(element)[array.dimensions().indexOf(dimension)];
                rates[level] = rates[level].plus(cases.getOrDefault(array.element(element), Expr.ZERO));
            }
        }
        for (Expr rate : rates) {
            integrals.add(new Experiment.Output("new infections", Experiment.Measure.INTEGRAL, rate));
        }
    }

    /** What a run must measure. */
    List<Experiment.Output> integrals() {
        return integrals;
    }

    /** The new infections of each level, from the outputs of a run, which end with the {@link #integrals}. */
    Optional<double[]> infections(Dimension dimension, double[] outputs) {
        int first = outputs.length - integrals.size();
        return Optional.ofNullable(starts.get(dimension))
                .map(start -> Arrays.copyOfRange(outputs, first + start, first + start + dimension.size()));
    }

    /** The people of each level in a state, if all of them belong to some level. */
    Optional<double[]> people(Dimension dimension, double[] state) {
        double[] people = new double[dimension.size()];
        int position = 0;
        for (ArrayShape array : model.compartmentArrays()) {
            int place = array.dimensions().indexOf(dimension);
            for (int element = 0; element < array.size(); element++, position++) {
                if (hosts.contains(array.name()) && state[position] != 0) {
                    if (place < 0) {
                        return Optional.empty();
                    }
                    people[array.levels(element)[place]] += state[position];
                }
            }
        }
        return Optional.of(people).filter(any -> !hosts.isEmpty());
    }
}
