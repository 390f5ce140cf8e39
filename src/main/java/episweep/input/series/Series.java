package episweep.input.series;

import episweep.input.expression.Expr;
import episweep.input.expression.NumberTables;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Values at some times. The first holds before them, and the last after them.
 *
 * @param times formulas of parameters, ascending. Where two are equal, the value jumps to the later one's.
 * @param values formulas of parameters, one for each time
 */
public record Series(List<Expr> times, List<Expr> values, Interpolation interpolation) {
    /** More pieces of numbers alone than this, one after another, are looked up in a table and not chosen by comparisons. */
    private static final int MOST_COMPARED = 8;

    /** What a series does between two of its times. */
    public enum Interpolation {
        /** It keeps the earlier value. */
        STEP,
        LINEAR;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A formula that holds from a time until the next piece's. */
    private record Piece(Expr from, Expr formula) {}

    /** The straight line from one point to the next, which is level if their values are the same. */
    private record Segment(Expr from, Expr value, Expr to, Expr next) {
        boolean isNumeric() {
            return isNumber(from) && isNumber(value) && isNumber(to) && isNumber(next);
        }

        boolean isLevel() {
            return value.equals(next);
        }

        Piece piece() {
            Expr share = Expr.TIME.minus(from).over(to.minus(from));
            return new Piece(
                    from, isLevel() ? value : value.plus(next.minus(value).times(share)));
        }
    }

    /** The same, with a rule applied to each time that is a formula. */
    public Series withTimes(UnaryOperator<Expr> rule) {
        return new Series(
                times.stream()
                        .map(time -> isNumber(time) ? time : rule.apply(time))
                        .toList(),
                values,
                interpolation);
    }

    /** By the position of each time, how far it is from the one before, where that depends on a parameter. */
    public SortedMap<Integer, Expr> gaps() {
        SortedMap<Integer, Expr> gaps = new TreeMap<>();
        for (int k = 1; k < times.size(); k++) {
            if (!isNumber(times.get(k)) || !isNumber(times.get(k - 1))) {
                gaps.put(k, times.get(k).minus(times.get(k - 1)));
            }
        }
        return gaps;
    }

    /** Its value, as a formula of time and parameters that jumps or bends only at its times. */
    public Expr formula() {
        List<Piece> pieces = new ArrayList<>();
        List<Segment> numeric = new ArrayList<>();
        for (Segment segment : segments()) {
            if (segment.isNumeric()) {
                numeric.add(segment);
            } else {
                pieces.addAll(pieces(numeric));
                numeric.clear();
                pieces.add(segment.piece());
            }
        }
        pieces.addAll(pieces(numeric));
        return choice(pieces);
    }

    static boolean isNumber(Expr formula) {
        return formula.op() == Op.CONSTANT;
    }

    /** The first is for all that comes before the series. A value that only goes on needs no breakpoint, and has none. */
    private List<Segment> segments() {
        List<Segment> segments = new ArrayList<>();
        segments.add(new Segment(times.get(0), values.get(0), times.get(0), values.get(0)));
        for (int k = 0; k < times.size(); k++) {
            int next = interpolation == Interpolation.LINEAR ? Math.min(k + 1, times.size() - 1) : k;
            Segment segment = new Segment(times.get(k), values.get(k), times.get(next), values.get(next));
            Segment before = segments.get(segments.size() - 1);
            if (!(segment.isLevel() && before.isLevel() && before.value.equals(segment.value))) {
                segments.add(segment);
            }
        }
        return segments;
    }

    private List<Piece> pieces(List<Segment> numeric) {
        if (numeric.size() <= MOST_COMPARED) {
            return numeric.stream().map(Segment::piece).toList();
        }
        List<Double> starts = numeric.stream().map(one -> one.from.value()).toList();
        Expr position = NumberTables.of(starts.subList(1, starts.size())).apply(Op.RANK, Expr.TIME);
        Expr formula = entry(numeric.stream().map(one -> one.value.value()).toList(), position);
        if (interpolation == Interpolation.LINEAR) {
            List<Double> slopes = numeric.stream()
                    .map(one -> one.isLevel()
                            ? 0
                            : (one.next.value() - one.value.value()) / (one.to.value() - one.from.value()))
                    .toList();
            formula = formula.plus(entry(slopes, position).times(Expr.TIME.minus(entry(starts, position))));
        }
        return List.of(new Piece(numeric.get(0).from, formula));
    }

    private static Expr entry(List<Double> table, Expr position) {
        return NumberTables.of(table).apply(Op.ENTRY, position);
    }

    /** By halves, so that a long series is no deep formula. */
    private static Expr choice(List<Piece> pieces) {
        int middle = pieces.size() / 2;
        return middle == 0
                ? pieces.get(0).formula
                : Expr.choose(
                        Expr.TIME.apply(Op.LESS, pieces.get(middle).from),
                        choice(pieces.subList(0, middle)),
                        choice(pieces.subList(middle, pieces.size())));
    }
}
