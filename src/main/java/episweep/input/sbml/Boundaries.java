package episweep.input.sbml;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Flow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Susceptibles that are a boundary species, as in S = N − I − R. They are no compartment, so their infections are
 * births, which a model does not count as new infections unless it is told to.
 *
 * @param sources for such a birth, the boundary species that its reaction draws on
 */
record Boundaries(Map<Flow, String> sources) {
    /** The model with those species as compartments. Its numbers are not the file's, but it shows who infects whom. */
    Model opened(Model model) {
        List<String> species = model.flows().stream()
                .filter(sources::containsKey)
                .map(this::source)
                .distinct()
                .toList();
        return new Model(
                model.heading(),
                Stream.concat(
                                model.compartments().stream(),
                                species.stream().map(name -> new Compartment(name, Expr.ZERO, true, "")))
                        .toList(),
                model.parameters(),
                model.definitions().stream()
                        .filter(definition -> !species.contains(definition.name()))
                        .toList(),
                model.flows().stream()
                        .map(flow -> new Flow(source(flow), flow.to(), flow.rate()))
                        .toList(),
                model.equations(),
                model.events(),
                model.infection());
    }

    /** The model with its new infections stated, if some of them come from a boundary. */
    Model withNewInfections(Model model) {
        Model.Infection infection = model.infection();
        List<String> infected = infection.infected();
        List<Flow> arrivals = model.flows().stream()
                .filter(flow -> infected.contains(flow.to()) && !infected.contains(flow.from()))
                .filter(flow -> !flow.from().isEmpty() || sources.containsKey(flow))
                .toList();
        if (arrivals.stream().noneMatch(sources::containsKey)) {
            return model;
        }
        Map<String, Expr> sums = new LinkedHashMap<>();
        arrivals.forEach(flow -> sums.merge(flow.to(), flow.rate(), Expr::plus));
        List<Assignment> stated = new ArrayList<>();
        sums.forEach((name, sum) -> stated.add(new Assignment(name, sum)));
        return model.with(
                new Model.Infection(infected, infection.counted(), stated, infection.diseaseFree(), infection.where()));
    }

    private String source(Flow flow) {
        return sources.getOrDefault(flow, flow.from());
    }
}
