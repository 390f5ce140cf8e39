package episweep.epidemics.bifurcation;

import episweep.numerics.continuation.TestValue;
import java.util.BitSet;

/** A test function that is positive where a strain that is absent from an equilibrium can invade it. */
record InvasionRate(BitSet strain, double value, double doubt) implements TestValue {}
