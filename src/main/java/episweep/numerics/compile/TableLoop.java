package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Compute;
import episweep.numerics.compile.CodePlan.Instruction;
import episweep.numerics.compile.CodePlan.Load;
import episweep.numerics.compile.CodePlan.Slot;
import episweep.numerics.compile.CodePlan.Store;
import episweep.numerics.compile.RepeatedTrees.Tree;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/** The code of one tree, run once for each row of two tables: one of places to read and write, and one of constants. */
final class TableLoop implements Instruction {
    final int repeats;

    /** Loads the operands that every repeat shares. */
    final List<Instruction> before = new ArrayList<>();

    final List<Instruction> body = new ArrayList<>();

    /** The columns of the two tables, which the {@linkplain Slot#tabled tabled} slots of the body refer to. */
    final List<List<Slot>> places = new ArrayList<>();

    final List<List<Double>> constants = new ArrayList<>();

    /** Of trees that have one shape, with the slot for the result of each. */
    TableLoop(List<Tree> trees, Function<Expr, Slot> slotOfLeaf, List<Slot> results) {
        repeats = trees.size();
        Tree first = trees.get(0);
        List<Expr> operands = new ArrayList<>();
        for (int k = 0; k < first.leaves().size(); k++) {
            int column = k;
            operands.add(operand(
                    trees.stream().map(tree -> tree.leaves().get(column)).toList(), slotOfLeaf));
        }
        Expr root = first.last() instanceof Store store ? store.node() : ((Compute) first.last()).node();
        Expr result = compute(root, first.inner(), operands.iterator());
        body.add(new Store(result, column(results)));
    }

    /** Loads a leaf that each tree has in the same position, and returns what stands for it. */
    private Expr operand(List<Expr> leaves, Function<Expr, Slot> slotOfLeaf) {
        Expr first = leaves.get(0);
        Expr standIn = Expr.symbol("$operand " + (before.size() + body.size()));
        if (leaves.stream().allMatch(first::equals)) {
            if (first.op() == Op.CONSTANT) {
                return first;
            }
            before.add(new Load(standIn, slotOfLeaf.apply(first)));
        } else if (first.op() == Op.CONSTANT) {
            body.add(new Load(standIn, new Slot(Bank.CONSTANTS, constants.size(), true)));
            constants.add(leaves.stream().map(Expr::value).toList());
        } else {
            body.add(new Load(standIn, column(leaves.stream().map(slotOfLeaf).toList())));
        }
        return standIn;
    }

    private Slot column(List<Slot> slots) {
        places.add(slots);
        return new Slot(slots.get(0).bank(), places.size() - 1, true);
    }

    /** Computes a node of the first tree from the stand-ins of its leaves. */
    private Expr compute(Expr node, List<Expr> inner, Iterator<Expr> operands) {
        if (!inner.contains(node)) {
            return operands.next();
        }
        Expr[] parts = CodePlan.operands(node).stream()
                .map(operand -> compute(operand, inner, operands))
                .toArray(Expr[]::new);
        Expr copy = node.op() == Op.IF
                ? Expr.of(Op.IF, Expr.of(node.arg(0).op(), parts[0], parts[1]), parts[2], parts[3])
                : Expr.of(node.op(), parts);
        body.add(new Compute(copy));
        return copy;
    }
}
