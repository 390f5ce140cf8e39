package episweep.input.sbml.translation;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import episweep.input.model.Model.Assignment;
import episweep.input.model.Model.Compartment;
import episweep.input.model.Model.Flow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Susceptibles that are a boundary species, as in S = N − I − R. They are no compartment, so their infections are
 * births, which a model does not count as new infections unless it is told to.
 *
 * @param sources for such a birth, the boundary species that its reaction draws on
 */
public record BoundarySusceptibles(Map<Flow, String> sources) {
    /** The model with those species as compartments. Its numbers are not the file's, but it shows who infects whom. */
    public Model asCompartments(Model model) {
        List<String> species = model.flows().stream()
                .filter(sources::containsKey)
                .map(this::source)
                .distinct()
                .toList();
        List<Compartment> compartments = new ArrayList<>(model.compartments());
        species.forEach(name -> compartments.add(new Compartment(name, Expr.ZERO, true, "")));
        List<Assignment> definitions = new ArrayList<>(model.definitions());
        definitions.removeIf(definition -> species.contains(definition.name()));
        List<Flow> flows = model.flows().stream()
                .map(flow -> new Flow(source(flow), flow.to(), flow.rate()))
                .toList();
        return model.with(compartments, model.parameters(), definitions).withRates(flows, model.equations());
    }

    /** The model with its new infections stated, if some of them come from a boundary. */
    public Model withNewInfections(Model model) {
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
