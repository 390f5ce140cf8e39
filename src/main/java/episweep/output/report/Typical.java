package episweep.output.report;

import episweep.epidemics.regime.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A run whose time course is drawn.
 *
 * @param row of the results
 * @param why it was chosen, in a sentence
 */
record Typical(long row, String why) {
    /** The median run of each regime; where there is only one regime, or a control, the extremes too. */
    static List<Typical> of(FinishedSweep sweep, Layer shown, RareRuns census) {
        if (sweep.job().time() == 0) {
            return List.of();
        } else if (sweep.runs() == 1) {
            return List.of(new Typical(0, ""));
        }
        List<String> regimes = shown.texts("regime");
        List<String> outcomes = shown.texts("outcome");
        String measure = sweep.headline();
        double[] values = shown.numbers(measure);
        int[] sound = IntStream.range(0, shown.size())
                .filter(cell -> !outcomes.get(cell).equals(Outcome.FAILED.key()))
                .toArray();
        List<Typical> chosen = new ArrayList<>();
        for (String regime : sweep.isEpidemic() ? sweep.regimes().keySet() : List.of("")) {
            int[] cells = Arrays.stream(sound)
                    .filter(cell -> regimes.get(cell).equals(regime))
                    .toArray();
            if (cells.length > 0) {
                String among = regime.isEmpty() ? "" : " of its regime";
                chosen.add(new Typical(
                        shown.row(ranked(cells, values, 0.5)), "This run has the median " + measure + among + "."));
            } else {
                census.firstOf(regime)
                        .ifPresent(row -> chosen.add(
                                new Typical(row, "This is the first run of a regime that is too rare for the map.")));
            }
        }
        if (sound.length > 0 && (chosen.size() == 1 || sweep.isControlled())) {
            String among = shown.lattice.isWhole() ? "" : " on the map";
            addNew(
                    chosen,
                    new Typical(
                            shown.row(ranked(sound, values, 1)), "This run has the greatest " + measure + among + "."));
            addNew(
                    chosen,
                    new Typical(
                            shown.row(ranked(sound, values, 0)), "This run has the least " + measure + among + "."));
        }
        census.causes().stream()
                .limit(1)
                .forEach(cause -> addNew(
                        chosen,
                        new Typical(cause.firstRow(), "This is the first run with the commonest cause of failure.")));
        return chosen;
    }

    private static void addNew(List<Typical> chosen, Typical run) {
        if (chosen.stream().noneMatch(other -> other.row == run.row)) {
            chosen.add(run);
        }
    }

    /** The cell at a quantile of the values; of several that tie, the middle one. */
    private static int ranked(int[] cells, double[] values, double quantile) {
        double[] sorted = Arrays.stream(cells)
                .mapToDouble(cell -> values[cell])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        int[] tied = sorted.length == 0
                ? cells
                : Arrays.stream(cells)
                        .filter(cell -> values[cell] == sorted[(int) Math.round(quantile * (sorted.length - 1))])
                        .toArray();
        return tied[tied.length / 2];
    }
}
