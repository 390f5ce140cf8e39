package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.RepeatedTrees.Repeats;
import episweep.numerics.compile.RepeatedTrees.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Code for some assignments, cut into pieces that the JIT compiler will take whole. A shared
 * sub-expression is computed once, and passes from piece to piece through a scratch slot. A piece is either
 * straight-line code or one {@link TableLoop}.
 */
record CodePlan(List<List<Instruction>> pieces, int scratchSlots) {
    /** The array that a slot lies in. */
    enum Bank {
        TIME,
        VARIABLES,
        PARAMETERS,
        RESULTS,
        CONSTANTS,
        SCRATCH,
        ROWS,
        SHIFTED_ROWS
    }

    /**
     * A place in an array.
     *
     * @param tabled whether the index is that of a column of a {@link TableLoop}, which has a place for each repeat
     */
    record Slot(Bank bank, int index, boolean tabled) {
        Slot(Bank bank, int index) {
            this(bank, index, false);
        }
    }

    sealed interface Instruction permits Load, Compute, Store, Repeats, TableLoop {}

    record Load(Expr node, Slot slot) implements Instruction {}

    record Compute(Expr node) implements Instruction {}

    record Store(Expr node, Slot slot) implements Instruction {}

    /**
     * What the pieces must suit.
     *
     * @param pieceSize the most operations in a piece, with its loads and stores
     * @param choiceSize how many of those a choice counts for
     * @param alone operations that need a piece to themselves
     */
    record Target(int pieceSize, int choiceSize, Predicate<Op> alone) {
        static Target scalar(int pieceSize) {
            return new Target(pieceSize, 2, op -> false);
        }

        int size(Expr node) {
            return node.op() == Op.IF ? choiceSize : 1;
        }
    }

    /** Plans the stores in their order. */
    static CodePlan of(List<Store> stores, Map<Expr, Slot> inputs, Target target) {
        List<Instruction> code = RepeatedTrees.gathered(ordered(stores, inputs), inputs, target);
        Placement placement = new Placement(inputs);
        List<List<Instruction>> pieces = new ArrayList<>();
        for (List<Instruction> part : cut(code, target)) {
            pieces.add(
                    part.get(0) instanceof Repeats repeats
                            ? List.of(placement.loop(repeats.trees()))
                            : placement.withLoads(part));
        }
        return new CodePlan(pieces, placement.scratchSlots);
    }

    /** Gives a slot to each value that one piece computes and a later one reads. */
    private static final class Placement {
        private final Map<Expr, Slot> slots;
        private final Map<Expr, List<Instruction>> homes = new HashMap<>();
        private int scratchSlots;

        Placement(Map<Expr, Slot> inputs) {
            slots = new HashMap<>(inputs);
        }

        List<Instruction> withLoads(List<Instruction> part) {
            List<Instruction> piece = new ArrayList<>();
            Set<Expr> present = new HashSet<>();
            for (Instruction instruction : part) {
                for (Expr operand : operands(instruction)) {
                    if (operand.op() != Op.CONSTANT && present.add(operand)) {
                        piece.add(new Load(operand, slotOf(operand)));
                    }
                }
                piece.add(instruction);
                if (instruction instanceof Compute compute) {
                    present.add(compute.node());
                    homes.put(compute.node(), piece);
                }
            }
            return piece;
        }

        TableLoop loop(List<Tree> trees) {
            List<Slot> results = new ArrayList<>();
            for (Tree tree : trees) {
                results.add(tree.last() instanceof Store store ? store.slot() : spill(((Compute) tree.last()).node()));
            }
            return new TableLoop(trees, this::slotOf, results);
        }

        private Slot slotOf(Expr node) {
            if (!slots.containsKey(node)) {
                Objects.requireNonNull(homes.get(node), () -> node + " is no input")
                        .add(new Store(node, spill(node)));
            }
            return Objects.requireNonNull(slots.get(node));
        }

        private Slot spill(Expr node) {
            Slot slot = new Slot(Bank.SCRATCH, scratchSlots++);
            slots.put(node, slot);
            return slot;
        }
    }

    /** Whether a piece does an operation that passes the test. */
    static boolean computes(List<Instruction> piece, Predicate<Op> test) {
        return piece.stream()
                .anyMatch(instruction -> instruction instanceof TableLoop loop
                        ? computes(loop.body, test)
                        : instruction instanceof Compute compute
                                && test.test(compute.node().op()));
    }

    /** What a node reads. A choice makes its own comparison, which is then never a number. */
    static List<Expr> operands(Expr node) {
        if (node.op() == Op.IF) {
            return List.of(node.arg(0).arg(0), node.arg(0).arg(1), node.arg(1), node.arg(2));
        }
        return node.args();
    }

    static List<Expr> operands(Instruction instruction) {
        return instruction instanceof Store store ? List.of(store.node()) : operands(((Compute) instruction).node());
    }

    private static List<Instruction> ordered(List<Store> stores, Map<Expr, Slot> inputs) {
        List<Instruction> code = new ArrayList<>();
        Set<Slot> written = new HashSet<>();
        Set<Expr> ready = new HashSet<>();
        int next = 0;
        for (Expr node : Expr.postOrder(stores.stream().map(Store::node).toList())) {
            ready.add(node);
            if (!node.args().isEmpty() && !node.op().isComparison()) {
                requireUnwritten(operands(node), inputs, written);
                code.add(new Compute(node));
            }
            for (; next < stores.size() && ready.contains(stores.get(next).node()); next++) {
                requireUnwritten(List.of(stores.get(next).node()), inputs, written);
                code.add(stores.get(next));
                written.add(stores.get(next).slot());
            }
        }
        return code;
    }

    /** Whether such a read saw the old value or the new would depend on where the code is cut. */
    private static void requireUnwritten(List<Expr> operands, Map<Expr, Slot> inputs, Set<Slot> written) {
        for (Expr operand : operands) {
            if (written.contains(inputs.get(operand))) {
                throw new IllegalArgumentException(operand + " is read after it is assigned");
            }
        }
    }

    private static List<List<Instruction>> cut(List<Instruction> code, Target target) {
        List<List<Instruction>> pieces = new ArrayList<>();
        List<Instruction> piece = new ArrayList<>();
        Set<Expr> touched = new HashSet<>();
        int size = 0;
        boolean closed = false;
        for (Instruction instruction : code) {
            boolean apart = instruction instanceof Compute compute
                    && target.alone.test(compute.node().op());
            if (!piece.isEmpty() && (size >= target.pieceSize || apart != closed || instruction instanceof Repeats)) {
                pieces.add(piece);
                piece = new ArrayList<>();
                touched.clear();
                size = 0;
            }
            if (instruction instanceof Repeats) {
                pieces.add(List.of(instruction));
                continue;
            }
            closed = apart;
            piece.add(instruction);
            size++;
            for (Expr operand : operands(instruction)) {
                size += touched.add(operand) ? 1 : 0;
            }
            if (instruction instanceof Compute compute) {
                touched.add(compute.node());
                size += target.size(compute.node()) - 1;
            }
        }
        if (!piece.isEmpty()) {
            pieces.add(piece);
        }
        return pieces;
    }
}
