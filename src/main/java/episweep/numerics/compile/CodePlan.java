package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Straight-line code for some assignments, cut into pieces that the JIT compiler will take whole. A shared
 * sub-expression is computed once, and passes from piece to piece through a scratch slot.
 */
record CodePlan(List<List<Instruction>> pieces, int scratchSlots) {
    /** The array that a slot lies in. */
    enum Bank {
        TIME,
        VARIABLES,
        PARAMETERS,
        RESULTS,
        SCRATCH,
        ROWS,
        SHIFTED_ROWS
    }

    record Slot(Bank bank, int index) {}

    sealed interface Instruction {}

    record Load(Expr node, Slot slot) implements Instruction {}

    record Compute(Expr node) implements Instruction {}

    record Store(Expr node, Slot slot) implements Instruction {}

    /**
     * Plans the stores in their order.
     *
     * @param alone operations that need a piece to themselves
     */
    static CodePlan of(List<Store> stores, Map<Expr, Slot> inputs, int pieceSize, Predicate<Op> alone) {
        List<List<Instruction>> work = cut(ordered(stores, inputs), pieceSize, alone);
        Map<Expr, Slot> slots = new HashMap<>(inputs);
        Map<Expr, List<Instruction>> home = new HashMap<>();
        List<List<Instruction>> pieces = new ArrayList<>();
        int scratch = 0;
        for (List<Instruction> part : work) {
            List<Instruction> piece = new ArrayList<>();
            Set<Expr> present = new HashSet<>();
            for (Instruction instruction : part) {
                for (Expr operand : operands(instruction)) {
                    if (operand.op() == Op.CONSTANT || !present.add(operand)) {
                        continue;
                    }
                    if (!slots.containsKey(operand)) {
                        Slot spill = new Slot(Bank.SCRATCH, scratch++);
                        slots.put(operand, spill);
                        Objects.requireNonNull(home.get(operand), () -> operand + " is no input")
                                .add(new Store(operand, spill));
                    }
                    piece.add(new Load(operand, Objects.requireNonNull(slots.get(operand))));
                }
                piece.add(instruction);
                if (instruction instanceof Compute compute) {
                    present.add(compute.node());
                    home.put(compute.node(), piece);
                }
            }
            pieces.add(piece);
        }
        return new CodePlan(pieces, scratch);
    }

    /** What a node reads. A choice makes its own comparison, which is then never a number. */
    static List<Expr> operands(Expr node) {
        if (node.op() == Op.IF) {
            return List.of(node.arg(0).arg(0), node.arg(0).arg(1), node.arg(1), node.arg(2));
        }
        return node.args();
    }

    private static List<Expr> operands(Instruction instruction) {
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

    private static List<List<Instruction>> cut(List<Instruction> code, int pieceSize, Predicate<Op> alone) {
        List<List<Instruction>> pieces = new ArrayList<>();
        List<Instruction> piece = new ArrayList<>();
        Set<Expr> touched = new HashSet<>();
        int size = 0;
        boolean closed = false;
        for (Instruction instruction : code) {
            boolean apart = instruction instanceof Compute compute
                    && alone.test(compute.node().op());
            if (!piece.isEmpty() && (size >= pieceSize || apart != closed)) {
                pieces.add(piece);
                piece = new ArrayList<>();
                touched.clear();
                size = 0;
            }
            closed = apart;
            piece.add(instruction);
            size++;
            for (Expr operand : operands(instruction)) {
                size += touched.add(operand) ? 1 : 0;
            }
            if (instruction instanceof Compute compute) {
                touched.add(compute.node());
                size += compute.node().op() == Op.IF ? 1 : 0;
            }
        }
        if (!piece.isEmpty()) {
            pieces.add(piece);
        }
        return pieces;
    }
}
