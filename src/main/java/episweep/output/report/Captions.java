package episweep.output.report;

import episweep.input.dimension.ArrayShape;
import episweep.input.expression.Printer;
import episweep.input.job.Job;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.input.model.Strata;
import episweep.output.text.Prose;
import episweep.sweep.table.Column;
import java.util.HashMap;
import java.util.Map;

/** What an axis is called: its name, what the model says of it, and its unit where that is known. */
final class Captions {
    private final Model model;
    private final Map<String, String> descriptions = new HashMap<>();
    private final Map<String, String> results = new HashMap<>();

    Captions(Job job) {
        model = job.model();
        Model lines = model.strata().map(Strata::lines).orElse(model);
        lines.parameters().forEach(line -> descriptions.putIfAbsent(ArrayShape.bareName(line.name()), line.about()));
        lines.compartments().forEach(line -> descriptions.putIfAbsent(ArrayShape.bareName(line.name()), line.about()));
        results.put("r0", "R₀, the basic reproduction number");
        results.put("r_initial", "r_initial, the reproduction number at t = 0");
        results.put("peak_time", "peak_time" + unit(""));
        results.put("dfe_growth", "dfe_growth, the growth rate when disease-free" + unit("per "));
        results.put("endemic_growth", "endemic_growth, the growth rate when endemic" + unit("per "));
        results.put("endemic_frequency", "endemic_frequency" + unit("radians per "));
        results.put("total_infections", "total_infections, all new infections");
        results.put("averted_infections", "averted_infections");
        for (Experiment.Output output : job.experiment().outputs()) {
            String formula = Printer.text(output.formula(), model.scope().names());
            results.put(
                    output.name(),
                    output.name()
                            + switch (output.measure()) {
                                case PEAK -> ", the peak of " + formula;
                                case PEAK_TIME -> ", when " + formula + " peaks" + unit("");
                                case INTEGRAL -> ", the integral of " + formula;
                                case FINAL -> ", " + formula + " at the end";
                                case LOWEST -> ", the lowest of " + formula;
                                case FIRST_TIME -> ", when first " + formula + unit("");
                                case VALUE ->
                                    ", " + formula + " at t = "
                                            + Printer.text(
                                                    output.at(), model.scope().names());
                            });
        }
    }

    String ofTime() {
        return "time" + unit("");
    }

    /** A parameter or a compartment, with its description if it has one. */
    String of(String name) {
        String about = descriptions.getOrDefault(name.contains(" + ") ? name : ArrayShape.bareName(name), "");
        return Prose.shortened(about.isEmpty() ? name : name + ", " + about);
    }

    String ofVaried(String name) {
        return (model.scope().isState(ArrayShape.bareName(name)) ? "initial " : "") + of(name);
    }

    String ofResult(Column column) {
        return Prose.shortened(results.getOrDefault(column.name(), column.name() + ", " + column.meaning()));
    }

    private String unit(String prefix) {
        String unit = model.start().isPresent() ? "day" : model.heading().timeUnit();
        return " (" + prefix + (unit.isEmpty() ? "model time unit" : Prose.shortened(unit)) + ")";
    }
}
