package episweep.epidemics.dynamics;

import episweep.epidemics.infection.Cancellation;
import episweep.epidemics.infection.Epidemic;
import episweep.epidemics.stability.JacobianSpectrum;
import episweep.epidemics.stability.Spectrum;
import episweep.epidemics.stability.delay.DelayLinearization;
import episweep.epidemics.stability.delay.DelaySpectrum;
import episweep.input.expression.Derivatives;
import episweep.input.expression.Expr;
import episweep.input.model.FormulaDependencies;
import episweep.input.model.Model;
import episweep.numerics.compile.Formulas;
import episweep.numerics.compile.Latest;
import episweep.numerics.compile.Lazy;
import episweep.numerics.continuation.HopfNormalForm;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An epidemic's formulas, compiled for the study of its equilibria. Threads may share it. */
public final class CompiledEpidemic {
    private static final int MOST_STRUCTURES = 4096;

    private static final Latest<CompiledEpidemic> LATEST = new Latest<>();

    final Epidemic epidemic;
    public final Lazy<Formulas> rates;
    /** A large model with one epidemic needs neither this nor the rates. */
    final Lazy<Formulas> jacobian;

    final TermCoefficients coefficients;

    public final GenerationSlopes generations;

    /** The disease-free equilibrium if the model gives it; else no formula. */
    public final Formulas diseaseFree;

    public final boolean dependsOnTime;

    /** Empty if no rate has a delay. */
    public final Optional<DelayedFlows> delayedFlows;

    /** Each in the units of the first infected compartment that it is taken from. */
    final Formulas implicitSusceptibles;

    public final SwitchSurfaces switches;

    /** Which compartments may be negative at an equilibrium. */
    final boolean[] signed;

    private final Optional<DelayLinearization> delayed;
    private final List<Expr> parameters;
    private final Lazy<LongRun> longRun;
    private final Map<BitSet, FlowStructure> structures = new ConcurrentHashMap<>();
    private final Map<BitSet, HopfNormalForm> normalForms = new ConcurrentHashMap<>();
    private final Map<Expr, Formulas> divisors = new ConcurrentHashMap<>();

    /** Compiles the epidemic for the model's parameters, in their order. */
    public CompiledEpidemic(Epidemic epidemic) {
        this.epidemic = epidemic;
        parameters = epidemic.model.parameterNames().stream().map(Expr::symbol).toList();
        List<Expr> state = epidemic.model.state();
        List<Expr> atRest = Cancellation.avoided(Epidemic.withoutDelays(epidemic.rates()), state);
        rates = new Lazy<>(() -> compile(atRest));
        longRun = new Lazy<>(() -> new LongRun(epidemic, atRest, parameters));
        switches = new SwitchSurfaces(atRest, state, parameters);
        signed = new boolean[epidemic.size];
        IntStream.range(0, signed.length).forEach(i -> signed[i] = epidemic.isSigned(i));
        implicitSusceptibles = compile(Epidemic.withoutDelays(epidemic.implicitSusceptibles()).stream()
                .map(this::inUnitsOfInfected)
                .toList());
        jacobian = new Lazy<>(() -> compile(Derivatives.jacobian(atRest, state)));
        coefficients = new TermCoefficients(epidemic, parameters);
        List<Expr> rows = new ArrayList<>();
        epidemic.infected.stream()
                .forEach(i -> rows.add(epidemic.newInfections().get(i)));
        epidemic.infected.stream()
                .forEach(i -> rows.add(epidemic.transitions().get(i).negated()));
        List<Expr> infected = epidemic.infected.stream().mapToObj(state::get).toList();
        generations = new GenerationSlopes(
                Derivatives.jacobian(Epidemic.withoutDelays(rows), infected), infected.size(), this::compile);
        List<Model.Assignment> given = epidemic.model.infection().diseaseFree();
        Map<String, Expr> values =
                given.stream().collect(Collectors.toMap(Model.Assignment::name, Model.Assignment::value));
        diseaseFree = compile(
                given.isEmpty()
                        ? List.of()
                        : state.stream()
                                .map(symbol -> values.getOrDefault(symbol.name(), Expr.ZERO))
                                .toList());
        dependsOnTime = epidemic.dependsOnTime();
        delayed = FormulaDependencies.delays(epidemic.model).isEmpty()
                ? Optional.empty()
                : Optional.of(new DelayLinearization(epidemic.model));
        delayedFlows = epidemic.hasDelays() ? Optional.of(new DelayedFlows(epidemic, parameters)) : Optional.empty();
    }

    /** The same, but it is not compiled again if it was just now. */
    public static CompiledEpidemic of(Epidemic epidemic) {
        return LATEST.get(known -> known.epidemic.equals(epidemic), () -> new CompiledEpidemic(epidemic));
    }

    public Epidemic epidemic() {
        return epidemic;
    }

    /** It is compiled when it is first needed, which for most models is never. */
    public LongRun longRun() {
        return longRun.get();
    }

    /** Whether no rate has a delay, so that the Jacobian's eigenvalues decide stability. */
    public boolean isOrdinary() {
        return delayed.isEmpty();
    }

    /** For the {@link Shares} of these hosts, if there are any. It is compiled at the first Hopf point. */
    public HopfNormalForm hopfNormalForm(BitSet hosts) {
        List<Expr> state = epidemic.model.state();
        return normalForms.computeIfAbsent(
                hosts, unused -> new HopfNormalForm(Shares.rates(epidemic.rates(), state, hosts), state, parameters));
    }

    /** What judges the stability of equilibria, for one thread. */
    public Spectrum newSpectrum() {
        return delayed.isPresent() ? new DelaySpectrum(delayed.get()) : new JacobianSpectrum(epidemic.size);
    }

    /** The structure that goes with these signs of the coefficients. */
    FlowStructure structure(byte[] signs) {
        if (structures.size() > MOST_STRUCTURES) {
            structures.clear();
        }
        BitSet key = BitSet.valueOf(signs);
        return structures.computeIfAbsent(key, unused -> new FlowStructure(this, signs.clone()));
    }

    public Formulas divisor(Expr formula) {
        return divisors.computeIfAbsent(formula, unused -> compile(List.of(formula)));
    }

    private Expr inUnitsOfInfected(Expr remainder) {
        Expr slope = epidemic.infected.stream()
                .mapToObj(i -> remainder.derivative(Expr.symbol(epidemic.name(i))))
                .filter(found -> !found.is(0))
                .findFirst()
                .orElseThrow();
        return remainder.over(slope.negated());
    }

    private Formulas compile(List<Expr> formulas) {
        return new Formulas(formulas, epidemic.model.state(), parameters);
    }
}
