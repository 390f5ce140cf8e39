package episweep.epidemics.infection;

import episweep.input.expression.Expr;
import episweep.input.model.Model;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the compartments that can multiply from a trace though they are not listed as infected: hosts after a crash,
 * predators, or the cases of a model that is only integrated. An absolute tolerance would lose their next wave.
 */
public final class Regrowth {
    private final List<List<Term>> terms;

    /** The compartments that have their sum already. No other's stock holds them. */
    private final BitSet settled = new BitSet();

    private Regrowth(Model model, Optional<Epidemic> epidemic, List<Expr> known) {
        terms = Stream.<List<Term>>generate(ArrayList::new).limit(known.size()).toList();
        if (epidemic.isPresent()) {
            epidemic.get().terms.forEach(term -> terms.get(term.row()).add(term));
        } else {
            TermExpansion expansion = new TermExpansion(new FormulaProbe(model), model.state(), new BitSet());
            List<Expr> rates = model.rates();
            for (int i = 0; i < rates.size(); i++) {
                terms.get(i).addAll(expansion.terms(i, rates.get(i)));
            }
        }
        for (int i = 0; i < known.size(); i++) {
            settled.set(i, !known.get(i).is(0));
        }
    }

    /**
     * For each compartment that can regrow, the sum that it regrows from; else 0. Those of the infected are given.
     *
     * @param epidemic if it has been read, its terms are used
     */
    public static List<Expr> completed(Model model, Optional<Epidemic> epidemic, List<Expr> regrowthSums) {
        if (model.compartments().stream().allMatch(Model.Compartment::signed)) {
            return regrowthSums;
        }
        Regrowth regrowth = new Regrowth(model, epidemic, regrowthSums);
        List<Expr> state = model.state();
        List<Expr> all = new ArrayList<>(regrowthSums);
        for (int i = 0; i < all.size(); i++) {
            BitSet stock = all.get(i).is(0) ? regrowth.stock(i).orElseGet(BitSet::new) : new BitSet();
            if (!stock.isEmpty()
                    && stock.stream().noneMatch(j -> model.compartments().get(j).signed())) {
                all.set(i, Expr.sum(stock.stream().mapToObj(state::get).toList()));
            }
        }
        return all;
    }

    /** Compartments that gain nothing while all of them are empty, if this one is among them and helps to fill them. */
    private Optional<BitSet> stock(int compartment) {
        BitSet stock = new BitSet();
        stock.set(compartment);
        Deque<Integer> open = new ArrayDeque<>(List.of(compartment));
        boolean fills = false;
        while (!open.isEmpty()) {
            for (Term gain : terms.get(open.pop()).stream().filter(Term::gain).toList()) {
                BitSet factors = gain.monomial().factors();
                if (factors.isEmpty()) {
                    return Optional.empty();
                }
                fills |= factors.get(compartment);
                if (!factors.intersects(stock)) {
                    // Of β·S·I it is I that must be there: S is what the gain is taken from.
                    int agent = factors.stream()
                            .filter(j -> !loses(j, gain.monomial()))
                            .findFirst()
                            .orElse(factors.nextSetBit(0));
                    if (settled.get(agent)) {
                        return Optional.empty();
                    }
                    stock.set(agent);
                    open.push(agent);
                }
            }
        }
        return fills ? Optional.of(stock) : Optional.empty();
    }

    private boolean loses(int compartment, Monomial monomial) {
        return terms.get(compartment).stream()
                .anyMatch(term -> !term.gain() && term.monomial().index() == monomial.index());
    }
}
