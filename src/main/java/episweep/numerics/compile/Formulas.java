package episweep.numerics.compile;

import episweep.input.expression.Expr;
import episweep.input.expression.Op;
import episweep.numerics.compile.CodePlan.Bank;
import episweep.numerics.compile.CodePlan.Instruction;
import episweep.numerics.compile.CodePlan.Slot;
import episweep.numerics.compile.CodePlan.Store;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Formulas compiled together, for one point at a time. Threads may share it. */
public final class Formulas {
    /** Small enough to stay under the 8,000 bytes past which a method is never compiled. */
    private static final int PIECE_SIZE = 250;

    private static final double[] NO_SCRATCH = new double[0];

    /** Generated code. */
    interface Piece {
        void run(double time, double[] variables, double[] parameters, double[] results, double[] scratch);
    }

    private final Piece[] pieces;
    private final int scratchSlots;
    private final int size;
    private final boolean sparse;

    /**
     * Compiles the formulas.
     *
     * @param variables symbols or delayed values; a delayed value that is not listed reads as the present one
     * @param parameters symbols
     */
    public Formulas(List<Expr> formulas, List<Expr> variables, List<Expr> parameters) {
        Map<Expr, Slot> inputs = new HashMap<>();
        Map<Expr, Expr> standIns = new HashMap<>();
        inputs.put(Expr.TIME, new Slot(Bank.TIME, 0));
        for (int i = 0; i < parameters.size(); i++) {
            inputs.put(parameters.get(i), new Slot(Bank.PARAMETERS, i));
        }
        for (int i = 0; i < variables.size(); i++) {
            Expr input = variables.get(i);
            if (input.op() == Op.DELAY) {
                input = Expr.symbol("$delayed" + i);
                standIns.put(variables.get(i), input);
            }
            inputs.put(input, new Slot(Bank.VARIABLES, i));
        }
        List<Expr> lowered = Lowering.forScalars(standIns.isEmpty() ? formulas : Expr.substitute(formulas, standIns));
        size = formulas.size();
        sparse = size > 64;
        List<Store> stores = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            if (!(sparse && lowered.get(i).is(0))) {
                stores.add(new Store(lowered.get(i), new Slot(Bank.RESULTS, i)));
            }
        }
        CodePlan plan = CodePlan.of(stores, inputs, CodePlan.Target.scalar(PIECE_SIZE));
        pieces = plan.pieces().stream().map(Formulas::generate).toArray(Piece[]::new);
        scratchSlots = plan.scratchSlots();
    }

    /** How many formulas there are. */
    public int size() {
        return size;
    }

    /** Writes each formula's value into {@code results}, which must be neither of the inputs. */
    public void evaluate(double time, double[] variables, double[] parameters, double[] results) {
        if (sparse) {
            Arrays.fill(results, 0, size, 0);
        }
        double[] scratch = scratchSlots == 0 ? NO_SCRATCH : new double[scratchSlots];
        for (Piece piece : pieces) {
            piece.run(time, variables, parameters, results, scratch);
        }
    }

    public double[] evaluate(double time, double[] variables, double[] parameters) {
        double[] results = new double[size];
        evaluate(time, variables, parameters, results);
        return results;
    }

    private static Piece generate(List<Instruction> piece) {
        GeneratedClass<Piece> generated = new GeneratedClass<>(Piece.class);
        Emitter.Addressing addressing = (bank, offset) -> {
            generated.code.loadArg(
                    switch (bank) {
                        case VARIABLES -> 1;
                        case PARAMETERS -> 2;
                        case RESULTS -> 3;
                        default -> 4;
                    });
            offset.run();
        };
        new ScalarEmitter(generated, addressing).emit(piece);
        return generated.instance();
    }
}
