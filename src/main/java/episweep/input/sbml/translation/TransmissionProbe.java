package episweep.input.sbml.translation;

import episweep.input.expression.Evaluation;
import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.input.model.Model;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds who infects whom, by evaluating the rates with only one or two compartments occupied.
 *
 * <p>A contact moves people out of S and into X when S and J are together, and not when either is alone: X is then an
 * entry and J is infectious. Probing the rates, and not reading the reactions, serves rate rules too.
 */
public final class TransmissionProbe {
    /** Every pair of compartments is probed, unless that would take more operations than this. */
    private static final long MOST_OPERATIONS = 500_000_000;

    /** Two rates that differ by less than this, relatively, differ by rounding alone. */
    private static final double RELATIVE_ROUNDING = 1e-11;

    /** Structure cannot tell the ill who infect nobody from the recovered, so there the name decides. */
    private static final Pattern SOUNDS_INFECTED = Pattern.compile(
            "(?i:(?<!un|non|non_|not_)infect|expos|latent|sympt|hospital)|^[EI](?:[_\\d].*|[a-z]?\\d*)$");

    private final List<String> names;
    private final Evaluation rates;

    /** For each compartment, how the rates change when it alone is occupied. */
    private final double[][] alone;

    private final BitSet sources = new BitSet();
    private final BitSet entries = new BitSet();
    private final BitSet infectious = new BitSet();
    private final boolean affordable;

    private TransmissionProbe(Model model) {
        names = model.compartmentNames();
        // Ordinary positive values stand in for the parameters, so that one that is 0 today hides no route.
        PrimitiveIterator.OfInt serial =
                IntStream.iterate(names.size(), k -> k + 1).iterator();
        rates = new Evaluation(model.rates(), names, input -> generic(serial.nextInt()), TransmissionProbe::everyRoute);
        int size = names.size();
        affordable = (long) size * size * (rates.size() + size) <= MOST_OPERATIONS;
        double[] empty = ratesWith();
        alone = new double[affordable ? size : 0][];
        Arrays.setAll(alone, i -> minus(ratesWith(i), empty));
        for (int a = 0; a < alone.length; a++) {
            for (int b = 0; b < a; b++) {
                double[] together = minus(minus(minus(ratesWith(a, b), empty), alone[a]), alone[b]);
                noteContact(a, b, together);
                noteContact(b, a, together);
            }
        }
    }

    /**
     * Lists of the infected, the likeliest first, or none if nothing is transmitted. The first holds the compartments
     * on a path from an entry to an infectious one, and the ill who are further on. The second adds those from which
     * people become infected with no contact, as the latent do after a spillover.
     */
    public static List<List<String>> candidates(Model model) {
        TransmissionProbe probe = new TransmissionProbe(model);
        BitSet reached = probe.closure(probe.entries, probe::feeds);
        BitSet infected = probe.closure(probe.infectious, (to, from) -> probe.feeds(from, to));
        infected.and(reached);
        if (infected.isEmpty() || probe.sources.stream().allMatch(infected::get)) {
            return List.of();
        }
        reached.stream()
                .filter(i -> probe.alone[i][i] < 0
                        && SOUNDS_INFECTED.matcher(probe.names.get(i)).find())
                .forEach(infected::set);
        BitSet withFeeders = probe.closure(infected, (to, from) -> probe.feeds(from, to) && !probe.sources.get(from));
        return Stream.of(infected, withFeeders)
                .distinct()
                .map(chosen -> chosen.stream().mapToObj(probe.names::get).toList())
                .toList();
    }

    /**
     * Whether infection may be written as a death here and a birth there. New infections are flows between
     * compartments, so such a model must be given as equations, from which they are inferred.
     */
    static boolean infectsByBirths(Model model) {
        List<Expr> state = model.state();
        Set<Expr> used = new HashSet<>(Expr.postOrder(model.rates()));
        List<Model.Flow> births = model.flows().stream()
                .filter(flow -> flow.from().isEmpty() && used.contains(Expr.symbol(flow.to())))
                .toList();
        List<Expr> rates = model.inline(births.stream().map(Model.Flow::rate).toList());
        Set<Expr> moving = Expr.containing(rates, Set.copyOf(state)::contains);
        List<Integer> suspects = IntStream.range(0, births.size())
                .filter(k -> moving.contains(rates.get(k)))
                .mapToObj(k -> state.indexOf(Expr.symbol(births.get(k).to())))
                .toList();
        if (suspects.isEmpty()) {
            return false;
        }
        TransmissionProbe probe = new TransmissionProbe(model);
        return !probe.affordable || suspects.stream().anyMatch(probe.entries::get);
    }

    private boolean feeds(int from, int to) {
        return alone[from][to] > 0;
    }

    private void noteContact(int source, int partner, double[] together) {
        for (int x = 0; x < together.length && together[source] < 0; x++) {
            if (together[x] > 0 && alone[source][x] == 0) {
                sources.set(source);
                entries.set(x);
                infectious.set(partner);
            }
        }
    }

    private BitSet closure(BitSet start, BiPredicate<Integer, Integer> linked) {
        BitSet found = (BitSet) start.clone();
        Deque<Integer> pending = new ArrayDeque<>(start.stream().boxed().toList());
        while (!pending.isEmpty()) {
            int known = pending.poll();
            for (int other = 0; other < alone.length; other++) {
                if (!found.get(other) && linked.test(known, other)) {
                    found.set(other);
                    pending.add(other);
                }
            }
        }
        return found;
    }

    private double[] ratesWith(int... occupied) {
        double[] state = new double[names.size()];
        Arrays.stream(occupied).forEach(i -> state[i] = generic(i));
        return rates.allAt(state);
    }

    /**
     * Arithmetic that hides no route. A choice takes half of each branch, and a comparison half holds. 0 times or over
     * anything is 0: nobody in an empty population is infected, though I/N is 0/0 there.
     */
    private static double everyRoute(Op op, double a, double b, double c) {
        return switch (op) {
            case IF -> (b + c) / 2;
            case MULTIPLY -> a == 0 || b == 0 ? 0 : a * b;
            case DIVIDE -> a == 0 ? 0 : a / b;
            default -> op.isComparison() || op == Op.NOT ? 0.5 : op.apply(a, b, c);
        };
    }

    /** Values that are small enough for 1 - p - q to stay positive, and that the golden ratio keeps apart. */
    private static double generic(int serial) {
        return 0.15 + 0.15 * (serial * 0.6180339887498949 % 1);
    }

    /** The differences, with those that are only rounding set to 0. */
    private static double[] minus(double[] a, double[] b) {
        double[] difference = new double[a.length];
        Arrays.setAll(difference, i -> Math.abs(a[i] - b[i]) <= RELATIVE_ROUNDING * Math.abs(a[i]) ? 0 : a[i] - b[i]);
        return difference;
    }
}
