package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Compute;
import episweep.numerics.compile.CodePlan.Instruction;
import episweep.numerics.compile.CodePlan.Slot;
import episweep.numerics.compile.CodePlan.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the parts of straight-line code that can run as loops. A model with dimensions does the same few operations on
 * thousands of different numbers, and spelled out they would keep the JIT compiler busy for longer than the job takes.
 * So the graph is cut into small trees, and those of one shape that do not depend on each other become one loop. A
 * matrix times a vector thus becomes a loop over the rows for every eight columns. No operation or value changes.
 */
final class RepeatedTrees {
    /** Eight terms of a sum, whose factors still fit into the sixteen registers of x86. */
    private static final int LARGEST_TREE = 16;

    private static final int FEWEST_REPEATS = 8;

    /**
     * The nodes that only one result needs.
     *
     * @param last computes or stores that result
     * @param position the place of {@code last} in the straight-line code
     * @param inner the operations, each after its operands
     * @param leaves the operands that come from outside, from left to right, once for each use
     * @param shape equal for two trees if they do the same operations on the same arrays
     * @param level one more than that of any tree whose result it reads
     */
    record Tree(Instruction last, int position, List<Expr> inner, List<Expr> leaves, String shape, int level) {}

    /** Trees of one shape and level. */
    record Repeats(List<Tree> trees) implements Instruction {}

    private final Map<Expr, Slot> inputs;
    private final CodePlan.Target target;
    private final Set<Slot> read = new HashSet<>();

    /** The size of the tree under each node that is computed inside the tree of its user. */
    private final Map<Expr, Integer> inlined = new HashMap<>();

    private final Map<Expr, Integer> levels = new HashMap<>();

    private RepeatedTrees(Map<Expr, Slot> inputs, CodePlan.Target target) {
        this.inputs = inputs;
        this.target = target;
    }

    /** The same code, with {@link Repeats} in place of whatever repeats often enough to fill a piece. */
    static List<Instruction> gathered(List<Instruction> code, Map<Expr, Slot> inputs, CodePlan.Target target) {
        if (code.size() < target.pieceSize()) {
            return code;
        }
        RepeatedTrees search = new RepeatedTrees(inputs, target);
        search.chooseRoots(code);
        List<Instruction> scheduled = search.schedule(code);
        return scheduled.stream().anyMatch(Repeats.class::isInstance) ? scheduled : code;
    }

    private void chooseRoots(List<Instruction> code) {
        Map<Expr, Integer> uses = new HashMap<>();
        code.forEach(instruction -> CodePlan.operands(instruction).forEach(node -> uses.merge(node, 1, Integer::sum)));
        inputs.forEach((node, slot) -> {
            if (uses.containsKey(node)) {
                read.add(slot);
            }
        });
        for (Instruction instruction : code) {
            if (instruction instanceof Compute compute) {
                Expr node = compute.node();
                List<Expr> operands = CodePlan.operands(node);
                boolean shared = uses.getOrDefault(node, 0) > 1;
                // Equal entries of a matrix share a product by chance. It is made again, so that the rows stay alike.
                boolean remade = shared && isScaling(node);
                if (remade || target.alone().test(node.op())) {
                    operands.forEach(inlined::remove);
                }
                while (size(node) > LARGEST_TREE) {
                    inlined.remove(Collections.max(operands, Comparator.comparing(this::inlinedSize)));
                }
                if ((remade || !shared) && !target.alone().test(node.op())) {
                    inlined.put(node, size(node));
                }
            } else if (overwritesInput(instruction)) {
                inlined.remove(((Store) instruction).node());
            }
        }
    }

    private static boolean isScaling(Expr node) {
        return node.op() == Op.MULTIPLY
                && (node.arg(0).op() == Op.CONSTANT || node.arg(1).op() == Op.CONSTANT);
    }

    private int size(Expr node) {
        int size = node.op() == Op.FMA ? 2 : target.size(node);
        for (Expr operand : CodePlan.operands(node)) {
            size += inlinedSize(operand);
        }
        return size;
    }

    private int inlinedSize(Expr node) {
        return inlined.getOrDefault(node, 0);
    }

    /** Such a store must wait until all have read the old value. */
    private boolean overwritesInput(Instruction instruction) {
        return instruction instanceof Store store && read.contains(store.slot());
    }

    /** The trees that do not repeat wait for a loop that needs one of them, so that they share few pieces. */
    private List<Instruction> schedule(List<Instruction> code) {
        List<Instruction> scheduled = new ArrayList<>();
        List<Tree> waiting = new ArrayList<>();
        Set<Expr> missing = new HashSet<>();
        Set<Instruction> spelledOut = new HashSet<>();
        for (List<Tree> trees : alike(code)) {
            int work = trees.size()
                    * (trees.get(0).inner.size() + trees.get(0).leaves.size() + 1);
            if (trees.size() < FEWEST_REPEATS || work < target.pieceSize()) {
                waiting.addAll(trees);
                trees.forEach(tree -> missing.addAll(tree.inner));
                continue;
            }
            if (trees.stream().anyMatch(tree -> !Collections.disjoint(missing, tree.leaves))) {
                spellOut(waiting, spelledOut, scheduled);
                missing.clear();
            }
            scheduled.add(new Repeats(trees));
        }
        spellOut(waiting, spelledOut, scheduled);
        code.stream().filter(this::overwritesInput).forEach(scheduled::add);
        return scheduled;
    }

    private static void spellOut(List<Tree> waiting, Set<Instruction> done, List<Instruction> into) {
        waiting.sort(Comparator.comparingInt(Tree::position));
        for (Tree tree : waiting) {
            tree.inner.stream().map(Compute::new).filter(done::add).forEach(into::add);
            if (tree.last instanceof Store) {
                into.add(tree.last);
            }
        }
        waiting.clear();
    }

    /** The trees in groups of one shape and level, from the lowest level up. */
    private List<List<Tree>> alike(List<Instruction> code) {
        Map<String, List<Tree>> groups = new LinkedHashMap<>();
        for (int position = 0; position < code.size(); position++) {
            Instruction last = code.get(position);
            if (last instanceof Compute compute ? !inlined.containsKey(compute.node()) : !overwritesInput(last)) {
                Tree tree = tree(last, position);
                groups.computeIfAbsent(tree.level + tree.shape, key -> new ArrayList<>())
                        .add(tree);
            }
        }
        return groups.values().stream()
                .sorted(Comparator.comparingInt(trees -> trees.get(0).level))
                .toList();
    }

    private Tree tree(Instruction last, int position) {
        List<Expr> inner = new ArrayList<>();
        List<Expr> leaves = new ArrayList<>();
        StringBuilder shape = new StringBuilder();
        if (last instanceof Store store) {
            walk(store.node(), false, inner, leaves, shape.append(store.slot().bank()));
        } else {
            walk(((Compute) last).node(), true, inner, leaves, shape);
        }
        int level = 0;
        for (Expr leaf : leaves) {
            level = Math.max(level, levels.getOrDefault(leaf, -1) + 1);
        }
        if (last instanceof Compute compute) {
            levels.put(compute.node(), level);
        }
        return new Tree(last, position, inner, leaves, shape.toString(), level);
    }

    private void walk(Expr node, boolean root, List<Expr> inner, List<Expr> leaves, StringBuilder shape) {
        if (root || inlined.containsKey(node)) {
            shape.append('(').append(node.op() == Op.IF ? node.arg(0).op() : node.op());
            CodePlan.operands(node).forEach(operand -> walk(operand, false, inner, leaves, shape));
            inner.add(node);
        } else {
            Slot input = inputs.get(node);
            shape.append(' ')
                    .append(node.op() == Op.CONSTANT ? Bank.CONSTANTS : input == null ? Bank.SCRATCH : input.bank());
            leaves.add(node);
        }
    }
}
