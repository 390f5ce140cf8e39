package episweep.input.text;

import java.util.Locale;
import java.util.function.Supplier;

/** How much a user's files may ask for. Each is far above real use, and is checked before the memory is spent. */
public enum Limit {
    FILE_BYTES(4_000_000, "bytes in a job or model file"),
    VALUES(500_000, "keys and values in a job or model file, with aliases written out"),
    NESTING(50, "levels of lists and mappings"),
    FORMULA_LENGTH(200_000, "characters in a formula"),
    FORMULA_NESTING(300, "levels of nesting in a formula"),
    MODEL_TERMS(200_000, "distinct terms in a model's formulas"),
    NAME_LENGTH(200, "characters in a name"),
    COMPARTMENTS(2_000, "compartments"),
    PARAMETERS(10_000, "parameters"),
    LEVELS(2_000, "levels in a dimension"),
    ARRAY_ELEMENTS(200_000, "elements in a model's arrays"),
    EXPANDED_TERMS(500_000, "terms in a model's formulas, written out for every level"),
    EVENTS(1_000, "events"),
    SERIES_POINTS(100_000, "times in a model's series"),
    OUTPUTS(1_000, "outputs"),
    UNKNOWNS(200, "names that a fit estimates"),
    DRAWS(100_000, "draws from a posterior"),
    DRAWN_VALUES(5_000_000, "estimated or drawn values, over all the rows of a table"),
    DATA_BYTES(64_000_000, "bytes in a data file"),
    TABLE_BYTES(32_000_000, "bytes in a table"),
    TABLE_LINES(3_000_000, "lines in a table, blank ones included"),
    TABLE_ROW_LENGTH(1_000_000, "characters in a row of a table"),
    TABLE_COLUMNS(2_000, "columns in a table"),
    TABLE_ROWS(1_000_000, "rows in a table"),
    TABLE_CELLS(4_000_000, "cells in a table"),
    SBML_BYTES(16_000_000, "bytes in an SBML file"),
    SBML_ELEMENTS(500_000, "elements in an SBML file"),
    SBML_NESTING(200, "levels of elements"),
    RUNS(1_000_000_000_000L, "runs in a job"),
    TRAJECTORY_ROWS_OF_RUN(1_000_000, "trajectory rows for one run"),
    TRAJECTORY_ROWS(1_000_000_000, "trajectory rows in a job");

    private final long most;
    private final String what;

    Limit(long most, String what) {
        this.most = most;
        this.what = what;
    }

    public long most() {
        return most;
    }

    /** The limit in words, such as "1,000 compartments". */
    public String describe() {
        return String.format(Locale.ROOT, "%,d %s", most, what);
    }

    /** Refuses a count above the limit. It is a double so that a product of sizes cannot wrap round. */
    public void check(double count, Supplier<Location> where) {
        if (count > (double) most) {
            throw new InputException(where.get(), "this passes the limit of " + describe(), "");
        }
    }
}
