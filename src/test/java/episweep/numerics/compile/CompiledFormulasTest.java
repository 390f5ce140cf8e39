package episweep.numerics.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Generated code against the interpreter and the JDK. */
class CompiledFormulasTest {
    private static final List<Op> OPERATIONS = Arrays.stream(Op.values())
            .filter(op -> op.arity() > 0 && op != Op.DELAY && op.compareTo(Op.FMA) <= 0)
            .toList();

    @Test
    void randomFormulasLongerThanOneMethodEqualTheInterpreter() {
        SplittableRandom random = new SplittableRandom(1);
        List<Expr> inputs = List.of(Expr.symbol("x"), Expr.symbol("p"), Expr.TIME);
        List<Expr> formulas = formulas(random, inputs, 600);
        Formulas compiled = new Formulas(formulas, inputs.subList(0, 1), inputs.subList(1, 2));
        for (int point = 0; point < 5; point++) {
            double x = random.nextDouble(-2, 2);
            double p = random.nextDouble(-2, 2);
            double[] expected = formulas.stream()
                    .mapToDouble(formula -> formula.evaluate(0.7, name -> name.equals("x") ? x : p))
                    .toArray();
            assertThat(compiled.evaluate(0.7, new double[] {x}, new double[] {p}))
                    .containsExactly(expected);
        }
    }

    @Test
    void everyLaneOfAVectorGivesTheScalarBits() {
        double[] xs = new SplittableRandom(2).doubles(32, -3, 3).toArray();
        xs[0] = 0;
        xs[1] = Double.NaN;
        xs[2] = Double.POSITIVE_INFINITY;
        Expr x = Expr.symbol("x");
        List<Expr> formulas = formulas(new SplittableRandom(3), List.of(x, Expr.constant(0.3)), 200);
        assertThat(Arrays.deepToString(inLanes(Kernel.vector(), formulas, xs)))
                .isEqualTo(Arrays.deepToString(inLanes(Kernel.SCALAR, formulas, xs)));
    }

    /** The matrix has zeros and equal entries, and each row's product goes on through the same random formula. */
    @Test
    void formulasThatRepeatGiveTheSameBitsAsLoops() {
        Expr x = Expr.symbol("x");
        double[] xs = new SplittableRandom(6).doubles(32, 0, 2).toArray();
        for (int seed = 0; seed < 3; seed++) {
            List<Expr> formulas = new ArrayList<>();
            for (Expr row : matrixTimesPowers(new SplittableRandom(seed), x, 30)) {
                formulas.addAll(formulas(new SplittableRandom(seed), List.of(row, x, Expr.constant(0.3)), 12));
            }
            double[] expected = formulas.stream()
                    .mapToDouble(formula -> formula.evaluate(0, name -> xs[0]))
                    .toArray();
            assertThat(new Formulas(formulas, List.of(x), List.of()).evaluate(0, xs, xs))
                    .containsExactly(expected);
            assertThat(Arrays.deepToString(inLanes(Kernel.vector(), formulas, xs)))
                    .isEqualTo(Arrays.deepToString(inLanes(Kernel.SCALAR, formulas, xs)));
        }
    }

    @Test
    void aMatrixTimesAVectorTakesAPieceForEveryFewColumns() {
        List<Expr> vector =
                IntStream.range(0, 80).mapToObj(j -> Expr.symbol("x" + j)).toList();
        Map<Expr, CodePlan.Slot> inputs = new HashMap<>();
        vector.forEach(x -> inputs.put(x, new CodePlan.Slot(CodePlan.Bank.VARIABLES, inputs.size())));
        SplittableRandom random = new SplittableRandom(7);
        List<CodePlan.Store> rows = IntStream.range(0, 80)
                .mapToObj(i -> new CodePlan.Store(
                        Expr.sum(vector.stream()
                                .map(x -> x.times(random.nextDouble()))
                                .toList()),
                        new CodePlan.Slot(CodePlan.Bank.RESULTS, i)))
                .toList();
        assertThat(CodePlan.of(rows, inputs, CodePlan.Target.scalar(90)).pieces())
                .hasSize(10);
    }

    /** Each new value is made from the old ones, although the loop that makes them is not the whole program. */
    @Test
    void rowsThatALoopAssignsAreReadBeforeTheyChange() {
        LaneMemory memory = new LaneMemory(Kernel.SCALAR);
        List<LaneMemory.Row> rows = Stream.generate(memory::row).limit(201).toList();
        List<LaneProgram.Assignment> shift = IntStream.range(0, 200)
                .mapToObj(i -> rows.get(i)
                        .set(rows.get(i + 1)
                                .symbol()
                                .times(i == 0 ? Expr.ONE : rows.get(i).symbol())))
                .toList();
        LaneProgram program = new LaneProgram(memory, shift, 0);
        double[] cells = memory.allocate();
        IntStream.range(0, 201).forEach(i -> cells[rows.get(i).offset()] = i);
        program.run(cells, 0);
        for (int i = 0; i < 200; i++) {
            assertThat(cells[rows.get(i).offset()]).isEqualTo(Math.max(1, i) * (i + 1.0));
        }
    }

    private static List<Expr> matrixTimesPowers(SplittableRandom random, Expr x, int size) {
        List<Expr> powers = Stream.iterate(x, x::times).limit(size).toList();
        return Stream.generate(() -> Expr.sum(powers.stream()
                        .map(power -> power.times(random.nextInt(40) / 41.0))
                        .toList()))
                .limit(size)
                .toList();
    }

    @Test
    void aChoiceBySignAgreesWithItsComparisonOnEveryKindOfNumber() {
        double infinity = Double.POSITIVE_INFINITY;
        double negativeNaN = Double.longBitsToDouble(-1L << 51);
        double[] xs = {
            0,
            -0.0,
            1,
            -1,
            Math.nextUp(1.0),
            Math.nextDown(1.0),
            Double.MIN_VALUE,
            -Double.MIN_VALUE,
            Double.MAX_VALUE,
            -Double.MAX_VALUE,
            infinity,
            -infinity,
            Double.NaN,
            negativeNaN,
            0.3,
            -7
        };
        Expr x = Expr.symbol("x");
        List<Expr> comparisons = new ArrayList<>();
        for (Op op : Arrays.stream(Op.values()).filter(Op::isComparison).toList()) {
            Stream.of(0, 1, -1).forEach(bound -> comparisons.add(Expr.of(op, x, Expr.constant(bound))));
        }
        for (Expr other : List.of(x, x.negated(), x.times(x), Expr.constant(infinity))) {
            comparisons.addAll(List.of(Expr.of(Op.LESS, x, other), Expr.of(Op.GREATER, x, other)));
        }
        List<Expr> formulas = comparisons.stream()
                .flatMap(test -> Stream.of(Expr.ZERO, Expr.constant(-3))
                        .map(other -> Expr.of(Op.IF, test, Expr.constant(5), other)))
                .toList();
        int length = Kernel.vector().vectorLength();
        Kernel withoutMasks = new Kernel(length, length, false);
        assertThat(inLanes(withoutMasks, formulas, xs)).isDeepEqualTo(inLanes(Kernel.SCALAR, formulas, xs));
    }

    @Test
    void theLanesOwnExpSinAndCosAreGoodToAFewUnitsInTheLastPlace() {
        double[] xs = new SplittableRandom(4).doubles(4096, -700, 700).toArray();
        Expr x = Expr.symbol("x");
        double[][] got = inLanes(Kernel.SCALAR, List.of(x.apply(Op.EXP), x.apply(Op.SIN), x.apply(Op.COS)), xs);
        for (int k = 0; k < xs.length; k++) {
            assertThat(got[0][k] / StrictMath.exp(xs[k])).isCloseTo(1, within(5e-16));
            assertThat(got[1][k]).isCloseTo(StrictMath.sin(xs[k]), within(5e-16));
            assertThat(got[2][k]).isCloseTo(StrictMath.cos(xs[k]), within(5e-16));
        }
    }

    @Test
    void theRoughReciprocalAndRootKeepTheirBoundsInEveryKernel() {
        double[] xs =
                new SplittableRandom(5).doubles(4096, -660, 660).map(Math::exp).toArray();
        Expr x = Expr.symbol("x");
        List<Expr> formulas = List.of(x.apply(Op.ROUGH_RECIPROCAL), x.apply(Op.ROUGH_ROOT));
        double[][] got = inLanes(Kernel.vector(), formulas, xs);
        assertThat(got).isDeepEqualTo(inLanes(Kernel.SCALAR, formulas, xs));
        for (int k = 0; k < xs.length; k++) {
            assertThat(got[0][k] * xs[k]).isCloseTo(1, within(0.06));
            assertThat(got[1][k] / Math.pow(xs[k], 0.125)).isCloseTo(1, within(0.05));
        }
    }

    /** The tests' Java is not given the export that reading an address needs, so this is the path without it. */
    @Test
    void laneMemoryIsAllocatedWhereAddressesCannotBeRead() {
        assertThat(Object.class.getModule().isExported("jdk.internal.misc", CacheLines.class.getModule()))
                .isFalse();
        assertThat(CacheLines.aligned(100)).hasSize(100).containsOnly(0);
    }

    private static List<Expr> formulas(SplittableRandom random, List<Expr> leaves, int count) {
        List<Expr> pool = new ArrayList<>(leaves);
        while (pool.size() < count) {
            Op op = OPERATIONS.get(random.nextInt(OPERATIONS.size()));
            pool.add(Expr.of(
                    op,
                    IntStream.range(0, op.arity())
                            .mapToObj(k -> pool.get(random.nextInt(random.nextBoolean() ? leaves.size() : pool.size())))
                            .toArray(Expr[]::new)));
        }
        return pool;
    }

    private static double[][] inLanes(Kernel kernel, List<Expr> formulas, double[] xs) {
        LaneMemory memory = new LaneMemory(kernel);
        LaneMemory.Row input = memory.row();
        List<Expr> onRows = Expr.rewrite(formulas, (Expr node, List<Expr> args) -> {
            Expr leaf = node.op() == Op.SYMBOL ? input.symbol() : node;
            return args.isEmpty() ? leaf : Expr.of(node.op(), args.toArray(Expr[]::new));
        });
        List<LaneMemory.Row> outputs =
                onRows.stream().map(formula -> memory.row()).toList();
        List<LaneProgram.Assignment> assignments = IntStream.range(0, onRows.size())
                .mapToObj(k -> outputs.get(k).set(onRows.get(k)))
                .toList();
        LaneRoutine program = new LaneRoutine(new LaneProgram(memory, assignments, 1).calls(0, 1));
        double[] cells = memory.allocate();
        double[][] results = new double[formulas.size()][xs.length];
        for (int first = 0; first < xs.length; first += kernel.lanes()) {
            System.arraycopy(xs, first, cells, input.offset(), kernel.lanes());
            program.run(cells);
            for (int k = 0; k < results.length; k++) {
                System.arraycopy(cells, outputs.get(k).offset(), results[k], first, kernel.lanes());
            }
        }
        return results;
    }
}
