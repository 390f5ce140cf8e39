package episweep.input.fit;

import episweep.input.fit.FitProblem.Noise;
import episweep.input.fit.FitProblem.Observation;
import episweep.input.fit.FitProblem.Observed;
import episweep.input.text.Numbers;
import episweep.input.text.Phrase;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** The rows of one series in one fit, in order of time, and the observations that they make. */
record SeriesRows(Observed observed, List<Reading> rows) {
    /** Spacings that agree to nine digits are the same. */
    private static final MathContext SPACING_DIGITS = new MathContext(9);

    /** A window may begin this share of its length before the start, as when twelfths of a year are rounded. */
    private static final double ROUNDED_START = 0.01;

    /**
     * One row.
     *
     * @param row its place in the file's rows
     * @param value NaN where the cell is empty
     */
    record Reading(int row, double time, Phrase timeCell, double value, Phrase cell) {
        boolean isFilled() {
            return !Double.isNaN(value);
        }
    }

    List<Reading> filled() {
        return rows.stream().filter(Reading::isFilled).toList();
    }

    /** Refuses, by its line, a row that the model could not have made. */
    List<Observation> observations(int series) {
        List<Observation> observations = new ArrayList<>();
        List<Reading> filled = filled();
        double window = observed.integral() && !observed.cumulative() && !filled.isEmpty() ? window() : 0;
        for (int k = 0; k < filled.size(); k++) {
            Reading reading = filled.get(k);
            check(reading);
            if (!observed.cumulative()) {
                checkLogarithm(reading, reading.value, "");
                observations.add(new Observation(series, windowStart(reading, window), reading.time, reading.value));
            } else if (k > 0) {
                Reading before = filled.get(k - 1);
                observations.add(new Observation(series, before.time, reading.time, increase(before, reading)));
            }
        }
        return observations;
    }

    /** A weekly count in a file of daily rows would be fitted as a day's. */
    Optional<String> remark() {
        if (!observed.integral() || observed.cumulative() || observed.over().isPresent()) {
            return Optional.empty();
        }
        OptionalDouble usual = commonestSpacing(filled());
        return usual.isPresent() && usual.getAsDouble() != window()
                ? Optional.of("each value of \"" + observed.name() + "\" is taken to cover a time of "
                        + Numbers.brief(window()) + ", as the rows do, though most of them are "
                        + Numbers.brief(usual.getAsDouble()) + " apart; say which is right with \"over\"")
                : Optional.empty();
    }

    private void check(Reading reading) {
        if (reading.time < 0) {
            throw reading.timeCell.fault(
                    "the time " + reading.timeCell.quoted() + " is before the model's start",
                    "leave such rows out with \"from\" under \"data\", or start the model earlier");
        }
        String what = reading.cell.quoted() + " under \"" + observed.name() + "\"";
        if (observed.noise().isOfCounts() && reading.value < 0) {
            throw reading.cell.fault(what + " is a negative count", "correct it, or leave the cell empty to skip it");
        }
        if (observed.noise().isOfCounts() && reading.value != Math.rint(reading.value)) {
            throw reading.cell.fault(
                    what + " is not a whole number, as " + observed.noise().key() + " noise needs",
                    "fit averages and rates with normal or lognormal noise");
        }
    }

    private void checkLogarithm(Reading reading, double value, String prefix) {
        if (observed.noise() == Noise.LOGNORMAL && value <= 0) {
            throw reading.cell.fault(
                    prefix + reading.cell.quoted() + " under \"" + observed.name()
                            + "\" is not above 0, as lognormal noise needs",
                    "negative_binomial noise allows counts of 0; or leave the cell empty to skip it");
        }
    }

    private double increase(Reading before, Reading reading) {
        if (reading.value < before.value) {
            throw reading.cell.fault(
                    "the running total \"" + observed.name() + "\" falls from " + Numbers.typed(before.value)
                            + ", on line " + before.cell.where().line() + ", to " + Numbers.typed(reading.value),
                    "correct the wrong cell, or leave it empty to skip it");
        }
        double increase = difference(reading.value, before.value).doubleValue();
        checkLogarithm(reading, increase, "the increase to ");
        return increase;
    }

    private double window() {
        return observed.over()
                .orElseGet(() -> commonestSpacing(rows)
                        .orElseThrow(() -> rows.get(0)
                                .timeCell
                                .fault(
                                        "a single time does not show how long a window \"" + observed.name()
                                                + "\" covers",
                                        "give its length, as in over: 7")));
    }

    private double windowStart(Reading reading, double window) {
        double since = difference(reading.time, window).doubleValue();
        if (since < -ROUNDED_START * window) {
            throw reading.timeCell.fault(
                    "the window of length " + Numbers.brief(window) + " that ends at " + reading.timeCell.quoted()
                            + " begins before the model's start",
                    "leave the row out with \"from\" under \"data\", or start the model earlier");
        }
        return Math.max(0, since);
    }

    /** Of two that are equally common, the shorter. */
    private static OptionalDouble commonestSpacing(List<Reading> readings) {
        Map<Double, Integer> counts = new TreeMap<>();
        for (int k = 1; k < readings.size(); k++) {
            BigDecimal spacing = difference(readings.get(k).time, readings.get(k - 1).time);
            if (spacing.signum() > 0) {
                counts.merge(spacing.round(SPACING_DIGITS).doubleValue(), 1, Integer::sum);
            }
        }
        return counts.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey());
    }

    /** In decimals, so that 0.3 − 0.1 is 0.2. */
    private static BigDecimal difference(double larger, double smaller) {
        return new BigDecimal(Numbers.exact(larger)).subtract(new BigDecimal(Numbers.exact(smaller)));
    }
}
