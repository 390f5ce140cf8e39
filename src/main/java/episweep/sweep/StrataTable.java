package episweep.sweep;

import episweep.epidemics.equilibrium.Equilibrium;
import episweep.epidemics.point.PointResult;
import episweep.epidemics.regime.PointAnalysis;
import episweep.input.dimension.ArrayShape;
import episweep.input.dimension.Dimension;
import episweep.input.model.Experiment;
import episweep.input.model.Model;
import episweep.sweep.ResultColumns.Run;
import episweep.sweep.table.Columns;
import episweep.sweep.table.Rows;
import episweep.sweep.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The table of results by level. Each element of a compartment is in exactly one row, so a column adds up to the total in
 * the results. Compartments with the same dimensions share their rows, and a cell that does not apply to a row is empty.
 */
final class StrataTable {
    /** One dimension of an array. A second use of the same one, as by place of birth and of residence, has the number 2. */
    private record Axis(Dimension dimension, int use) {
        String name() {
            return use == 1 ? dimension.name() : dimension.name() + "_" + use;
        }
    }

    /** A level on each of some axes, and for each compartment that has just those axes, its position in the state. Outputs have theirs among the outputs. */
    private record Stratum(Map<Axis, String> levels, Map<String, Integer> positions, Map<String, Integer> outputs) {}

    private record Row(Run run, Stratum stratum) {}

    private final List<Stratum> strata;
    private final List<String> compartments = new ArrayList<>();
    private final Columns<Row> columns = new Columns<Row>()
            .count("run", ResultColumns.RUN_MEANING, row -> row.run.point().index() + 1);
    final Table table;

    StrataTable(Experiment experiment) {
        Model model = experiment.model();
        Map<Map<Axis, String>, Stratum> byLevels = new LinkedHashMap<>();
        int position = 0;
        for (ArrayShape array : model.compartmentArrays()) {
            if (array.isArray()) {
                compartments.add(array.name());
                place(array, position, Stratum::positions, byLevels);
            }
            position += array.size();
        }
        Map<ArrayShape, Integer> outputs = experiment.outputArrays();
        outputs.forEach((array, first) -> place(array, first, Stratum::outputs, byLevels));
        strata = List.copyOf(byLevels.values());
        Columns<Stratum> levels = new Columns<>();
        strata.stream()
                .flatMap(stratum -> stratum.levels.keySet().stream())
                .distinct()
                .forEach(axis ->
                        levels.text(axis.name(), "the level", stratum -> stratum.levels.getOrDefault(axis, "")));
        columns.part(Row::stratum, levels.yielding());
        if (!model.infection().infected().isEmpty()) {
            addState(
                    "dfe_",
                    "at the disease-free equilibrium",
                    result -> result.analysis()
                            .flatMap(PointAnalysis::diseaseFree)
                            .map(Equilibrium::state));
            addState(
                    "endemic_",
                    "at the chief endemic equilibrium",
                    result -> result.analysis()
                            .flatMap(PointAnalysis::chiefEndemic)
                            .map(Equilibrium::state));
        }
        addState("final_", "at the end", result -> result.run().map(PointResult.RunSummary::finalState));
        Columns<Row> measured = new Columns<>();
        outputs.keySet()
                .forEach(array -> measured.number(
                        array.name(),
                        "the job's own output",
                        row -> cell(
                                row.stratum.outputs.get(array.name()),
                                row.run.result().run().map(PointResult.RunSummary::outputs))));
        table = columns.part(row -> row, measured.yielding()).table("strata");
    }

    /** Gives each element of an array, which starts at a position, to its stratum. */
    private static void place(
            ArrayShape array,
            int first,
            Function<Stratum, Map<String, Integer>> positions,
            Map<Map<Axis, String>, Stratum> byLevels) {
        for (int element = 0; element < array.size(); element++) {
            Stratum stratum = byLevels.computeIfAbsent(
                    levels(array, element), levels -> new Stratum(levels, new HashMap<>(), new HashMap<>()));
            positions.apply(stratum).put(array.name(), first + element);
        }
    }

    private static double cell(@Nullable Integer position, Optional<double[]> values) {
        return position == null || values.isEmpty() ? Double.NaN : values.get()[position];
    }

    private static Map<Axis, String> levels(ArrayShape array, int element) {
        Map<Axis, String> levels = new LinkedHashMap<>();
        int[] numbers = array.levels(element);
        for (int d = 0; d < numbers.length; d++) {
            Dimension dimension = array.dimensions().get(d);
            levels.put(
                    new Axis(dimension, Collections.frequency(array.dimensions().subList(0, d + 1), dimension)),
                    dimension.levels().get(numbers[d]));
        }
        return levels;
    }

    private void addState(String prefix, String where, Function<PointResult, Optional<double[]>> state) {
        for (String name : compartments) {
            columns.number(
                    prefix + name,
                    name + " " + where,
                    row -> cell(row.stratum.positions.get(name), state.apply(row.run.result())));
        }
    }

    long cellsOfRun() {
        return (long) strata.size() * table.columns().size();
    }

    Rows rows(List<Run> runs) {
        Rows rows = new Rows(table, 0);
        runs.forEach(run -> strata.forEach(stratum -> columns.append(new Row(run, stratum), rows)));
        return rows;
    }
}
