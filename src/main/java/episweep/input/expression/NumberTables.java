package episweep.input.expression;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The tables that {@link Op#RANK} and {@link Op#ENTRY} read. A formula names a table by its number here, so a look-up is
 * arithmetic on doubles like any other, for the interpreter and for generated code alike. Generated code holds only that
 * number, so a table is kept for as long as the process lives. Equal tables are kept once. Threads share it.
 */
public final class NumberTables {
    private static final Map<List<Double>, Integer> NUMBERS = new HashMap<>();

    /** A slot is filled once, before the array is published again. */
    private static volatile double[][] tables = new double[1][];

    private NumberTables() {}

    /** The constant that names the table of these entries. */
    public static synchronized Expr of(List<Double> entries) {
        Integer known = NUMBERS.get(entries);
        if (known != null) {
            return Expr.constant(known);
        }
        int number = NUMBERS.size();
        double[][] all = number < tables.length ? tables : Arrays.copyOf(tables, 2 * number);
        all[number] = entries.stream().mapToDouble(entry -> entry + 0.0).toArray();
        tables = all;
        NUMBERS.put(List.copyOf(entries), number);
        return Expr.constant(number);
    }

    /** How many entries of a strictly ascending table are at most x. */
    public static double rank(double table, double x) {
        int found = Arrays.binarySearch(tables[(int) table], x + 0.0);
        return Double.isNaN(x) ? x : found < 0 ? ~found : found + 1;
    }

    /** The entry at a position, from 0; NaN if there is none. */
    public static double entry(double table, double position) {
        double[] entries = tables[(int) table];
        return position >= 0 && position < entries.length ? entries[(int) position] : Double.NaN;
    }
}
