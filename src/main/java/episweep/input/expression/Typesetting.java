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
final class Typesetting {
    /** Shared nodes are written out each time, so a small graph can be a text of any length. */
    private static final int LONGEST = 10_000_000;

    private record Piece(String word, @Nullable Expr node) {}

    private final List<Piece> pieces = new ArrayList<>();

    static String write(Expr formula, BiConsumer<Expr, Typesetting> style) {
        StringBuilder text = new StringBuilder();
        Deque<Piece> pending = new ArrayDeque<>(List.of(new Piece("", formula)));
        while (!pending.isEmpty()) {
            Piece next = pending.pop();
            text.append(next.word());
            if (next.node() != null) {
                Typesetting layout = new Typesetting();
                style.accept(next.node(), layout);
                for (int i = layout.pieces.size() - 1; i >= 0; i--) {
                    pending.push(layout.pieces.get(i));
                }
            }
            if (text.length() > LONGEST) {
                throw new InputException(Location.of("formula"), "it is too long to write out", "");
            }
        }
        return text.toString();
    }

    Typesetting add(String word) {
        pieces.add(new Piece(word, null));
        return this;
    }

    Typesetting add(Expr node) {
        pieces.add(new Piece("", node));
        return this;
    }

    Typesetting add(Expr node, boolean bracketed, String open, String close) {
        return bracketed ? add(open).add(node).add(close) : add(node);
    }

    Typesetting addAll(List<Expr> nodes, String separator) {
        for (int i = 0; i < nodes.size(); i++) {
            add(i == 0 ? "" : separator).add(nodes.get(i));
        }
        return this;
    }
}
