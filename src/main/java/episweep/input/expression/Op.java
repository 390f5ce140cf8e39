package episweep.input.expression;

/** What a node of a formula does. A condition is a number: 0 is false and anything else is true. */
public enum Op {
    CONSTANT(0),
    SYMBOL(0),
    /** The independent variable. It is no symbol, so a model may declare a {@code t} of its own. */
    TIME(0),
    /** A compartment's symbol and a lag: {@code I(t - tau)}. */
    DELAY(2),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    POWER(2),
    NEGATE(1),
    EXP(1),
    LOG(1),
    LOG10(1),
    /** The logarithm of a to the base b. */
    LOGBASE(2),
    SQRT(1),
    /** The root of a of degree b. */
    NTHROOT(2),
    FACTORIAL(1),
    ABS(1),
    SIN(1),
    COS(1),
    TANH(1),
    ATAN(1),
    FLOOR(1),
    MIN(2),
    MAX(2),
    MOD(2),
    LESS(2),
    LESS_EQUAL(2),
    GREATER(2),
    GREATER_EQUAL(2),
    EQUAL(2),
    NOT_EQUAL(2),
    AND(2),
    OR(2),
    NOT(1),
    IF(3),
    /** a·b + c with one rounding. Only generated kernels use it; it has no written form. */
    FMA(3),
    /** 2 to a whole power between −1022 and 1023. Only generated kernels use it; it has no written form. */
    TWO_TO(1),
    /** 1/a within 6% for a positive a, from its bits, at a twentieth of the cost of a division. Only for kernels. */
    ROUGH_RECIPROCAL(1),
    /** The eighth root of a positive a within 5%, from its bits. Only for kernels. */
    ROUGH_ROOT(1),
    /** How many entries of one of the {@link NumberTables} are at most b. Only series use it; it has no written form. */
    RANK(2),
    /** The entry at position b of one of the {@link NumberTables}. Only series use it; it has no written form. */
    ENTRY(2),
    /** A formula, an index and its dimension: {@code sum(I[j] for j in age)}. Expanding a model's dimensions removes it. */
    SUM(3),
    /** The sum of all of an array: {@code sum(I)}. Expanding a model's dimensions removes it. */
    TOTAL(1),
    /** A value for each level of a dimension, as many as there are. Expanding a model's dimensions removes it. */
    LIST(0);

    /** What the bits of a number are taken from to give {@link #ROUGH_RECIPROCAL}. */
    public static final long RECIPROCAL_BITS = 0x7FDE623822FC16E6L;

    /** What is added to an eighth of the bits of a number to give {@link #ROUGH_ROOT}. */
    public static final long ROOT_BITS = 0x37F1_5000_0000_0000L;

    private final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    public int arity() {
        return arity;
    }

    /** Its place in a set of operations that is held in a long. */
    @SuppressWarnings("EnumOrdinal") // The set is never stored, and an EnumSet in every node would double its size.
    long bit() {
        return 1L << ordinal();
    }

    public boolean isComparison() {
        return switch (this) {
            case LESS, LESS_EQUAL, GREATER, GREATER_EQUAL, EQUAL, NOT_EQUAL -> true;
            default -> false;
        };
    }

    /** The value, the same on every platform. Unused arguments are ignored, and a delayed value is the present one. */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case CONSTANT, SYMBOL, TIME, SUM, TOTAL, LIST ->
                throw new IllegalStateException(this + " is not arithmetic");
            case DELAY -> a;
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> StrictMath.pow(a, b);
            case NEGATE -> -a;
            case EXP -> StrictMath.exp(a);
            case LOG -> StrictMath.log(a);
            case LOG10 -> StrictMath.log10(a);
            case LOGBASE -> ExactFunctions.logbase(a, b);
            case SQRT -> Math.sqrt(a);
            case NTHROOT -> ExactFunctions.nthroot(a, b);
            case FACTORIAL -> ExactFunctions.factorial(a);
            case ABS -> Math.abs(a);
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case TANH -> StrictMath.tanh(a);
            case ATAN -> StrictMath.atan(a);
            case FLOOR -> Math.floor(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case MOD -> a - b * Math.floor(a / b);
            case LESS -> truth(a < b);
            case LESS_EQUAL -> truth(a <= b);
            case GREATER -> truth(a > b);
            case GREATER_EQUAL -> truth(a >= b);
            case EQUAL -> truth(a == b);
            case NOT_EQUAL -> truth(a != b);
            case AND -> truth(a != 0 && b != 0);
            case OR -> truth(a != 0 || b != 0);
            case NOT -> truth(a == 0);
            case IF -> a != 0 ? b : c;
            case RANK -> NumberTables.rank(a, b);
            case ENTRY -> NumberTables.entry(a, b);
            case FMA -> Math.fma(a, b, c);
            case TWO_TO -> Double.longBitsToDouble(Double.doubleToRawLongBits(a + (0x1p52 + 1023)) << 52);
            case ROUGH_RECIPROCAL -> Double.longBitsToDouble(RECIPROCAL_BITS - Double.doubleToRawLongBits(a));
            case ROUGH_ROOT -> Double.longBitsToDouble((Double.doubleToRawLongBits(a) >>> 3) + ROOT_BITS);
        };
    }

    private static double truth(boolean condition) {
        return condition ? 1 : 0;
    }
}
