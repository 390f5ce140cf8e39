package episweep.sweep.table;

/** One column of an output table. It drives the SQL schema, the CSV header and the docs. */
public record Column(String name, Type type, String meaning) {
    /** What a column holds. Any cell may be empty. */
    public enum Type {
        /** A whole number below 2^53. */
        COUNT,
        NUMBER,
        FLAG,
        TEXT
    }
}
