package episweep.input.expression;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * An immutable formula.
 *
 * <p>Equal formulas are one object, so a formula is a graph and not a tree: definitions that double at every level
 * stay small, and common sub-expressions are found by looking. Walk it with {@link #postOrder} or {@link #rewrite},
 * which visit a shared node once and use no stack.
 */
public final class Expr {
    private static final Map<Expr, WeakReference<Expr>> INTERNED = new WeakHashMap<>();

    public static final Expr ZERO = constant(0);
    public static final Expr ONE = constant(1);
    public static final Expr TIME = of(Op.TIME);

    /** Up to this depth, plain recursion is quicker than laying a formula out, even if it meets shared nodes again. */
    private static final int SHALLOW = 6;

    private final Op op;
    private final double value;
    private final String name;
    private final List<Expr> args;
    private final int hash;

    /** The {@link Op#bit} of each operation in it. */
    private final long operations;

    /** The longest way down to a leaf. */
    private final int depth;

    /** Set once the simplifier has been seen to leave it as it is. A thread that misses that only asks again. */
    private boolean simple;

    private Expr(Op op, double value, String name, List<Expr> args) {
        this.op = op;
        this.value = value;
        this.name = name;
        this.args = args;
        int ofArgs = 1;
        long used = op.bit();
        int below = 0;
        for (int i = 0; i < args.size(); i++) {
            ofArgs = 31 * ofArgs + args.get(i).hash;
            used |= args.get(i).operations;
            below = Math.max(below, args.get(i).depth + 1);
        }
        int own = 31 * (31 * (31 + op.name().hashCode()) + Double.hashCode(value)) + name.hashCode();
        int mixed = (31 * own + ofArgs) * 0x9E3779B1;
        this.hash = mixed ^ (mixed >>> 15);
        this.operations = used;
        this.depth = below;
    }

    public static Expr constant(double value) {
        return intern(new Expr(Op.CONSTANT, value + 0.0, "", List.of()));
    }

    public static Expr symbol(String name) {
        return intern(new Expr(Op.SYMBOL, 0, name, List.of()));
    }

    /** The node exactly as given. {@link #apply} and the arithmetic methods drop zeros and ones. */
    public static Expr of(Op op, Expr... args) {
        if (args.length != op.arity()) {
            throw new IllegalArgumentException(op + " takes " + op.arity() + " arguments");
        }
        return intern(new Expr(op, 0, "", List.of(args)));
    }

    public static Expr list(List<Expr> items) {
        return intern(new Expr(Op.LIST, 0, "", List.copyOf(items)));
    }

    public static Expr sum(Collection<Expr> terms) {
        return terms.stream().reduce(ZERO, Expr::plus);
    }

    public static Expr choose(Expr condition, Expr then, Expr otherwise) {
        return Simplifier.node(Op.IF, condition, then, otherwise);
    }

    private static synchronized Expr intern(Expr fresh) {
        WeakReference<Expr> reference = INTERNED.get(fresh);
        Expr known = reference == null ? null : reference.get();
        if (known != null) {
            return known;
        }
        INTERNED.put(fresh, new WeakReference<>(fresh));
        return fresh;
    }

    public Op op() {
        return op;
    }

    /** The value of a constant. */
    public double value() {
        return value;
    }

    /** The name of a symbol. */
    public String name() {
        return name;
    }

    public List<Expr> args() {
        return args;
    }

    public Expr arg(int index) {
        return args.get(index);
    }

    /** Whether it is a square root, or a power that is not known to be whole. */
    public boolean isRoot() {
        return op() == Op.SQRT || (op() == Op.POWER && !arg(1).is(Math.rint(arg(1).value())));
    }

    /** Whether it holds this operation anywhere. That is known without a walk. */
    public boolean uses(Op operation) {
        return (operations & operation.bit()) != 0;
    }

    public boolean is(double constant) {
        return op == Op.CONSTANT && value == constant;
    }

    public Expr plus(Expr other) {
        return Simplifier.node(Op.ADD, this, other);
    }

    public Expr minus(Expr other) {
        return Simplifier.node(Op.SUBTRACT, this, other);
    }

    public Expr times(Expr other) {
        return Simplifier.node(Op.MULTIPLY, this, other);
    }

    public Expr times(double factor) {
        return constant(factor).times(this);
    }

    public Expr over(Expr other) {
        return Simplifier.node(Op.DIVIDE, this, other);
    }

    public Expr negated() {
        return Simplifier.node(Op.NEGATE, this);
    }

    /** This formula as the first argument of {@code operation}: {@code x.apply(Op.MAX, y)}. */
    public Expr apply(Op operation, Expr other) {
        return Simplifier.node(operation, this, other);
    }

    public Expr apply(Op operation) {
        return Simplifier.node(operation, this);
    }

    /** The partial derivative by a symbol, by {@link #TIME}, or by a delayed value. */
    public Expr derivative(Expr variable) {
        return Derivatives.of(List.of(this), variable).get(0);
    }

    /** Every distinct node of these formulas, each after its arguments, in an order that never varies. */
    public static List<Expr> postOrder(Collection<Expr> roots) {
        return postOrder(roots, node -> true);
    }

    /** The same, but it enters only the nodes that pass a test. The others are listed without their arguments. */
    public static List<Expr> postOrder(Collection<Expr> roots, Predicate<Expr> entered) {
        return new PostOrder(roots, entered).nodes;
    }

    /** Computes something for every node, from the node and what its arguments gave. Returns what the roots gave. */
    public static <T> List<T> rewrite(List<Expr> roots, BiFunction<Expr, List<T>, T> rule) {
        PostOrder order = new PostOrder(roots, node -> true);
        List<T> done = new ArrayList<>(order.nodes.size());
        for (Expr node : order.nodes) {
            int count = node.args.size();
            List<T> parts = count == 0 ? List.of() : new ArrayList<>(count);
            for (int i = 0; i < count; i++) {
                parts.add(done.get(order.position(node.arg(i))));
            }
            done.add(rule.apply(node, parts));
        }
        List<T> results = new ArrayList<>(roots.size());
        for (Expr root : roots) {
            results.add(done.get(order.position(root)));
        }
        return Collections.unmodifiableList(results);
    }

    /** This node on other arguments, simplified. */
    public Expr with(List<Expr> arguments) {
        if (args.isEmpty() || (simple && hasArguments(arguments))) {
            return this;
        }
        Expr made = Simplifier.node(op, arguments.toArray(new Expr[0]));
        made.simple |= made.op == op && made.hasArguments(arguments);
        return made;
    }

    @SuppressWarnings("ReferenceEquality") // Arguments are interned, so comparing them needs no descent.
    private boolean hasArguments(List<Expr> others) {
        boolean same = args.size() == others.size();
        for (int i = 0; same && i < others.size(); i++) {
            same = args.get(i) == others.get(i);
        }
        return same;
    }

    /** Replaces nodes, all at once, and simplifies. */
    public static List<Expr> substitute(List<Expr> roots, Map<Expr, Expr> replacements) {
        return rewrite(roots, (Expr node, List<Expr> parts) -> {
            Expr replacement = replacements.get(node);
            return replacement == null ? node.with(parts) : replacement;
        });
    }

    public Expr substitute(Map<Expr, Expr> replacements) {
        return substitute(List.of(this), replacements).get(0);
    }

    /** Every node of these formulas that is, or contains, one that passes the test. */
    public static Set<Expr> containing(Collection<Expr> roots, Predicate<Expr> test) {
        Set<Expr> found = new HashSet<>();
        for (Expr node : postOrder(roots)) {
            boolean holds = test.test(node);
            for (int i = 0; !holds && i < node.args.size(); i++) {
                holds = found.contains(node.arg(i));
            }
            if (holds) {
                found.add(node);
            }
        }
        return found;
    }

    public boolean contains(Predicate<Expr> test) {
        return postOrder(List.of(this)).stream().anyMatch(test);
    }

    /** The names it uses, in order of appearance. */
    public Set<String> symbols() {
        Set<String> names = new LinkedHashSet<>();
        for (Expr node : postOrder(List.of(this), part -> part.uses(Op.SYMBOL))) {
            if (node.op == Op.SYMBOL) {
                names.add(node.name);
            }
        }
        return names;
    }

    /** Interprets the formula once. A delayed value reads as the present one. */
    public double evaluate(double time, ToDoubleFunction<String> values) {
        if (depth > SHALLOW) {
            return Evaluation.of(this, time, values).at();
        } else if (args.isEmpty()) {
            return op == Op.TIME ? time : op == Op.SYMBOL ? values.applyAsDouble(name) : value;
        }
        double a = arg(0).evaluate(time, values);
        double b = args.size() > 1 ? arg(1).evaluate(time, values) : a;
        return op.apply(a, b, args.size() > 2 ? arg(args.size() - 1).evaluate(time, values) : b);
    }

    @Override
    public boolean equals(Object other) {
        return this == other
                || (other instanceof Expr that
                        && hash == that.hash
                        && op == that.op
                        && hasArguments(that.args)
                        && Double.compare(value, that.value) == 0
                        && name.equals(that.name));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return op == Op.SYMBOL ? name : op == Op.CONSTANT ? String.valueOf(value) : op + args.toString();
    }
}
