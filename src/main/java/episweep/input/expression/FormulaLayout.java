package episweep.input.expression;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** How one node is written: words, and its arguments between them. A long sum is laid out without recursion. */
final class FormulaLayout {
    /** Shared nodes are written out each time, so a small graph can be a text of any length. */
    private static final int MOST_CHARACTERS = 10_000_000;

    private record Piece(String word, @Nullable Expr node) {}

    private final List<Piece> pieces = new ArrayList<>();

    static String write(Expr formula, BiConsumer<Expr, FormulaLayout> style) {
        StringBuilder text = new StringBuilder();
        Deque<Piece> pending = new ArrayDeque<>(List.of(new Piece("", formula)));
        while (!pending.isEmpty()) {
            Piece next = pending.pop();
            text.append(next.word());
            if (next.node() != null) {
                FormulaLayout layout = new FormulaLayout();
                style.accept(next.node(), layout);
                for (int i = layout.pieces.size() - 1; i >= 0; i--) {
                    pending.push(layout.pieces.get(i));
                }
            }
            if (text.length() > MOST_CHARACTERS) {
                throw new InputException(Location.of("formula"), "it is too long to write out", "");
            }
        }
        return text.toString();
    }

    FormulaLayout add(String word) {
        pieces.add(new Piece(word, null));
        return this;
    }

    FormulaLayout add(Expr node) {
        pieces.add(new Piece("", node));
        return this;
    }

    FormulaLayout add(Expr node, boolean bracketed, String open, String close) {
        return bracketed ? add(open).add(node).add(close) : add(node);
    }

    /** A delayed value, as I(t - tau). */
    FormulaLayout addDelayed(Expr delay) {
        return add(delay.arg(0)).add(Expr.of(Op.SUBTRACT, Expr.TIME, delay.arg(1)), true, "(", ")");
    }

    FormulaLayout addAll(List<Expr> nodes, String separator) {
        for (int i = 0; i < nodes.size(); i++) {
            add(i == 0 ? "" : separator).add(nodes.get(i));
        }
        return this;
    }
}
