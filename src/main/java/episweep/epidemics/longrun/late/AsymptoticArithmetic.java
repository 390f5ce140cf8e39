package episweep.epidemics.longrun.late;

import episweep.epidemics.longrun.late.Asymptote.LeadingTerm;
import episweep.epidemics.longrun.late.Asymptote.Line;
import episweep.epidemics.longrun.late.Asymptote.Other;
import episweep.epidemics.longrun.late.Asymptote.Wave;
import episweep.input.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The asymptote of an operation from those of its arguments. Leading terms settle such forms as t/(1 + t) and
 * t·exp(−t), which limits alone leave open. Where even they cancel, the answer is {@link Other#UNKNOWN}.
 */
final class AsymptoticArithmetic {
    /** A sum this small beside its terms is 0 but for rounding, as the slope of t − 365·floor(t/365) is. */
    private static final double CANCELLED = 1e-14;

    private AsymptoticArithmetic() {}

    static Asymptote constant(double value) {
        return Double.isFinite(value) ? new Line(0, value, true) : tendingTo(value);
    }

    /** Which argument an operation comes to equal for good, as an {@code if} does once its condition is settled; or −1. */
    static int choice(Op op, Asymptote a, Asymptote b) {
        double sign = switch (op) {
            case IF, ABS -> a.sign();
            case MIN, MAX -> difference(a, b).sign();
            default -> Double.NaN;
        };
        if (Double.isNaN(sign)) {
            return -1;
        } else if (op == Op.IF) {
            return sign == 0 ? 2 : 1;
        }
        return op == Op.ABS ? (sign < 0 ? -1 : 0) : (sign > 0 == (op == Op.MAX) ? 0 : 1);
    }

    /** For an operation that makes no {@link #choice}. One with fewer than three arguments repeats its last. */
    static Asymptote apply(Op op, Asymptote a, Asymptote b, Asymptote c) {
        if (op == Op.AND && (a.sign() == 0 || b.sign() == 0)) {
            return constant(0);
        } else if (op == Op.OR && (Math.abs(a.sign()) == 1 || Math.abs(b.sign()) == 1)) {
            return constant(1);
        } else if (a == Other.MOVES || b == Other.MOVES || c == Other.MOVES) {
            return a.isBounded() && b.isBounded() && c.isBounded() ? Other.MOVES : Other.UNKNOWN;
        } else if (isConstant(a) && isConstant(b) && isConstant(c)) {
            return constant(op.apply(a.limit(), b.limit(), c.limit()));
        } else if (op.isComparison()) {
            return ofSign(difference(a, b), sign -> op.apply(sign, 0, 0));
        }
        return switch (op) {
            case ADD -> sum(a, b);
            case SUBTRACT -> difference(a, b);
            case NEGATE -> product(constant(-1), a);
            case MULTIPLY -> product(a, b);
            case DIVIDE -> product(a, power(b, constant(-1)));
            case POWER -> power(a, b);
            case SQRT -> power(a, constant(0.5));
            case EXP -> exponential(a);
            case ABS -> a.sign() < 0 ? product(constant(-1), a) : evenFunction(op, a, a);
            case SIN, COS -> slope(a) == 0 ? continuous(op, a, a, a) : wrapped(a, 2 * Math.PI, 0, a instanceof Line);
            case FLOOR -> slope(a) == 0 ? stepped(op, a, a, a.limit()) : wrapped(a, 1, slope(a), false);
            case MOD ->
                slope(a) != 0 && isConstant(b)
                        ? wrapped(a, b.limit(), 0, false)
                        : stepped(op, a, b, a.limit() / b.limit());
            case RANK -> Double.isInfinite(b.limit()) ? constant(op.apply(a.limit(), b.limit(), 0)) : periodic(a, b, b);
            case NOT -> ofSign(a, sign -> op.apply(sign, 0, 0));
            case AND, OR ->
                Double.isNaN(a.sign() + b.sign()) ? periodic(a, b, b) : constant(op.apply(a.sign(), b.sign(), 0));
            case IF -> periodic(a, b, c);
            default -> continuous(op, a, b, c);
        };
    }

    static Asymptote difference(Asymptote a, Asymptote b) {
        return sum(a, product(constant(-1), b));
    }

    private static Asymptote sum(Asymptote a, Asymptote b) {
        if (a instanceof Line x && b instanceof Line y) {
            return new Line(net(x.slope(), y.slope()), net(x.intercept(), y.intercept()), x.exact() && y.exact());
        } else if ((a instanceof Wave || b instanceof Wave) && !Double.isNaN(slope(a) + slope(b))) {
            return new Wave(net(slope(a), slope(b)), periods(a, b, b), false);
        } else if (a instanceof Line line && b.limit() == 0 && line.limit() != 0) {
            return new Line(line.slope(), line.intercept(), false);
        } else if (b instanceof Line line && a.limit() == 0 && line.limit() != 0) {
            return new Line(line.slope(), line.intercept(), false);
        } else if (a.sign() == 0 || b.sign() == 0) {
            return a.sign() == 0 ? b : a;
        }
        LeadingTerm x = leading(a);
        LeadingTerm y = leading(b);
        if (x != null && y != null && (x.rate() != y.rate() || Double.isFinite(x.rate()))) {
            double lead = x.rate() != y.rate() ? x.rate() - y.rate() : x.power() - y.power();
            double both = net(x.coefficient(), y.coefficient() * StrictMath.exp(y.shift() - x.shift()));
            if (lead != 0 || both != 0) {
                return lead == 0 ? term(both, x.power(), x.rate(), x.shift()) : lead > 0 ? x : y;
            }
        }
        return tendingTo((a.isBounded() && Double.isInfinite(b.limit()) ? 0 : a.limit())
                + (b.isBounded() && Double.isInfinite(a.limit()) ? 0 : b.limit()));
    }

    private static Asymptote product(Asymptote a, Asymptote b) {
        if (a.sign() == 0 || b.sign() == 0) {
            return constant(0);
        } else if (isConstant(b) && !isConstant(a)) {
            return product(b, a);
        } else if (isConstant(a) && b instanceof Line line) {
            return new Line(a.limit() * line.slope(), a.limit() * line.intercept(), line.exact());
        } else if (isConstant(a) && b instanceof Wave wave) {
            return new Wave(a.limit() * wave.slope(), wave.periods(), wave.odd());
        } else if (a instanceof Wave && a.equals(b)) {
            return evenFunction(Op.MULTIPLY, a, b);
        }
        LeadingTerm x = leading(a);
        LeadingTerm y = leading(b);
        if (x != null && y != null) {
            return term(
                    x.coefficient() * y.coefficient(),
                    net(x.power(), y.power()),
                    net(x.rate(), y.rate()),
                    x.shift() + y.shift());
        }
        boolean damped = (a.limit() == 0 && b.isBounded()) || (b.limit() == 0 && a.isBounded());
        return damped ? tendingTo(0) : continuous(Op.MULTIPLY, a, b, b);
    }

    private static Asymptote power(Asymptote base, Asymptote exponent) {
        double n = exponent.limit();
        LeadingTerm x = leading(base);
        if (isConstant(base) && isConstant(exponent)) {
            return constant(StrictMath.pow(base.limit(), n));
        } else if (isConstant(base) && base.limit() > 0) {
            return exponential(product(constant(StrictMath.log(base.limit())), exponent));
        } else if (isConstant(exponent) && x != null) {
            return term(StrictMath.pow(x.coefficient(), n), n * x.power(), n * x.rate(), n * x.shift());
        } else if (n < 0 && base.limit() == 0) {
            return Other.UNKNOWN;
        }
        return n % 2 == 0 ? evenFunction(Op.POWER, base, exponent) : continuous(Op.POWER, base, exponent, exponent);
    }

    private static Asymptote exponential(Asymptote a) {
        if (a instanceof Line line) {
            return line.slope() == 0
                    ? new Line(0, StrictMath.exp(line.intercept()), line.exact())
                    : new LeadingTerm(1, 0, line.slope(), line.intercept());
        }
        boolean steep = a instanceof LeadingTerm x && (x.rate() > 0 || (x.rate() == 0 && x.power() > 1));
        return steep ? new LeadingTerm(1, 0, a.limit(), 0) : continuous(Op.EXP, a, a, a);
    }

    /** A periodic function, of this period, of an argument that runs on. */
    private static Asymptote wrapped(Asymptote argument, double period, double slope, boolean odd) {
        double own = Math.abs(period / slope(argument));
        return own > 0 && Double.isFinite(own)
                ? new Wave(slope, periods(argument, argument, new Wave(0, List.of(own), false)), odd)
                : Other.UNKNOWN;
    }

    private static Asymptote evenFunction(Op op, Asymptote a, Asymptote b) {
        return a instanceof Wave wave && wave.odd()
                ? new Wave(0, List.of(wave.periods().get(0) / 2), false)
                : continuous(op, a, b, b);
    }

    /** A function that jumps where a formula is whole. If that is its limit, the side of approach is not known. */
    private static Asymptote stepped(Op op, Asymptote a, Asymptote b, double jumpsIfWhole) {
        return jumpsIfWhole == Math.rint(jumpsIfWhole) ? Other.UNKNOWN : continuous(op, a, b, b);
    }

    private static Asymptote ofSign(Asymptote a, DoubleUnaryOperator function) {
        return Double.isNaN(a.sign()) ? periodic(a, a, a) : constant(function.applyAsDouble(a.sign()));
    }

    /** The arithmetic of infinities gives NaN for just the forms that limits do not settle. */
    private static Asymptote continuous(Op op, Asymptote a, Asymptote b, Asymptote c) {
        return Double.isNaN(a.limit()) || Double.isNaN(b.limit()) || Double.isNaN(c.limit())
                ? periodic(a, b, c)
                : tendingTo(op.apply(a.limit(), b.limit(), c.limit()));
    }

    private static Asymptote periodic(Asymptote a, Asymptote b, Asymptote c) {
        List<Double> periods = periods(a, b, c);
        return a.isBounded() && b.isBounded() && c.isBounded() && !periods.isEmpty()
                ? new Wave(0, periods, false)
                : Other.UNKNOWN;
    }

    private static List<Double> periods(Asymptote... parts) {
        List<Double> periods = new ArrayList<>(2);
        for (Asymptote part : parts) {
            for (Double period : part instanceof Wave wave ? wave.periods() : List.<Double>of()) {
                if (!periods.contains(period)) {
                    periods.add(period);
                }
            }
        }
        return periods;
    }

    private static Asymptote tendingTo(double limit) {
        if (Double.isFinite(limit)) {
            return new Line(0, limit, false);
        }
        return limit > 0 ? Other.RISES : limit < 0 ? Other.FALLS : Other.UNKNOWN;
    }

    private static Asymptote term(double coefficient, double power, double rate, double shift) {
        if (Double.isNaN(coefficient + rate) || coefficient == 0) {
            return Other.UNKNOWN;
        }
        return power == 0 && rate == 0
                ? tendingTo(coefficient * StrictMath.exp(shift))
                : new LeadingTerm(coefficient, power, rate, shift);
    }

    private static @Nullable LeadingTerm leading(Asymptote a) {
        if (a instanceof LeadingTerm term) {
            return term;
        } else if (Math.abs(slope(a)) > 0) {
            return new LeadingTerm(slope(a), 1, 0, 0);
        }
        return a instanceof Line line && line.intercept() != 0 ? new LeadingTerm(line.intercept(), 0, 0, 0) : null;
    }

    /** NaN for what is no line or wave, and has no finite limit. */
    private static double slope(Asymptote a) {
        if (a instanceof Line line) {
            return line.slope();
        }
        return a instanceof Wave wave ? wave.slope() : a.isBounded() ? 0 : Double.NaN;
    }

    private static boolean isConstant(Asymptote a) {
        return a instanceof Line line && line.exact() && line.slope() == 0;
    }

    private static double net(double a, double b) {
        return Math.abs(a + b) < CANCELLED * Math.abs(a) ? 0 : a + b;
    }
}
