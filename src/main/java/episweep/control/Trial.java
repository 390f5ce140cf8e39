package episweep.control;

import episweep.solve.Course;
import episweep.solve.Failure;
import episweep.solve.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A run of the system under a control. Wherever it gives parameters, each control has its value of that moment. */
public final class Trial implements Solution {
    private final Replay replay;
    private final Course course;
    private final double cost;

    Trial(Replay replay, Course course, double cost) {
        this.replay = replay;
        this.course = course;
        this.cost = cost;
    }

    /** Not finite if the run failed or the final cost has no value. */
    public double cost() {
        return cost;
    }

    /** Whether the run failed because of the running cost, which {@link #failure} then names as culprit −1. */
    public boolean costFailed() {
        return course.failure()
                .filter(failure -> failure.culprit() == course.state().length - 1 && namesUnknown(failure))
                .isPresent();
    }

    @Override
    public Optional<Failure> failure() {
        return course.failure().map(failure -> {
            double[] state = unboxed(failure.state());
            int culprit = failure.culprit();
            if (namesUnknown(failure) && culprit >= replay.variables) {
                culprit = culprit < replay.variables + replay.controls || costFailed() ? -1 : culprit - replay.controls;
            }
            List<Double> parameters = boxed(replay.systemParameters(state, unboxed(failure.parameters()), 0));
            return new Failure(failure.kind(), failure.time(), culprit, boxed(systemState(state)), parameters);
        });
    }

    @Override
    public double[] state() {
        return systemState(course.state());
    }

    @Override
    public double[] parameters() {
        return replay.systemParameters(course.state(), course.parameters(), 0);
    }

    @Override
    public double peak(int signal) {
        return course.peak(signal);
    }

    @Override
    public double peakTime(int signal) {
        return course.peakTime(signal);
    }

    @Override
    public List<double[]> samples() {
        return course.samples().stream()
                .map(sample ->
                        joined(sample, replay.systemParameters(sample, sample, replay.variables + replay.controls)))
                .toList();
    }

    @Override
    public double vanishedAt() {
        return course.vanishedAt();
    }

    private double[] systemState(double[] state) {
        return joined(state, Arrays.copyOfRange(state, replay.variables + replay.controls, state.length - 1));
    }

    /** The system's variables, which open {@code state}, followed by the rest. */
    private double[] joined(double[] state, double[] rest) {
        double[] joined = Arrays.copyOf(state, replay.variables + rest.length);
        System.arraycopy(rest, 0, joined, replay.variables, rest.length);
        return joined;
    }

    private static boolean namesUnknown(Failure failure) {
        return failure.kind() != Failure.Kind.PEAK_NOT_FINITE;
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private static List<Double> boxed(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
