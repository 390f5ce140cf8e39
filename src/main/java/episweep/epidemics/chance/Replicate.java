package episweep.epidemics.chance;

import episweep.epidemics.point.PointResult;

/**
 * One run with chance.
 *
 * @param number its place among the replicates of its point, from 1
 * @param values of the varied names
 * @param result the analysis of the mean-field model at its point, with the replicate's own outcome and time course
 * @param outbreakProbability the same for all replicates of a point; NaN if there is none
 * @param extinctionTime since when nobody has been infected; NaN if infection lasts
 * @param seconds roughly what it cost, judged from its steps and not by a clock
 */
@SuppressWarnings("ArrayRecordComponent") // Replicates are never compared.
public record Replicate(
        long number,
        double[] values,
        PointResult result,
        double outbreakProbability,
        double extinctionTime,
        double seconds) {}
