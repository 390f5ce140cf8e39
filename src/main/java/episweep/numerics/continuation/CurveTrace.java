package episweep.numerics.continuation;

import java.util.ArrayList;
import java.util.List;

/** A stretch of a curve that has been followed: its points in their order, and what was met on the way. */
public final class CurveTrace {
    /** Something that happens at a point. */
    public sealed interface Event {}

    /** The parameter turns back. */
    public record Fold(CurvePoint point) implements Event {}

    /**
     * A test function changes sign.
     *
     * @param test its value at the point
     * @param rising whether it is positive at larger values of the parameter
     */
    public record SignChange(CurvePoint point, TestValue test, boolean rising) implements Event {}

    /** Another curve crosses between two close points. Newton's method is singular at the crossing itself. */
    public record BranchPoint(CurvePoint before, CurvePoint after) implements Event {}

    /** Why a trace goes no further. */
    public enum End {
        /** It has reached a bound of the parameter, or is not yet finished. */
        BOUND,
        /** It has come round to its first point. */
        CLOSED,
        /** The curve itself ends, or a coordinate has reached 0. */
        NATURAL,
        /** No step succeeded, however short. */
        LOST
    }

    private final List<CurvePoint> points = new ArrayList<>();
    private final List<Event> events = new ArrayList<>();
    private End end = End.BOUND;

    public CurveTrace(CurvePoint first) {
        points.add(first);
    }

    public List<CurvePoint> points() {
        return points;
    }

    public List<Event> events() {
        return events;
    }

    public CurvePoint last() {
        return points.get(points.size() - 1);
    }

    public End end() {
        return end;
    }

    CurveTrace ended(End reason) {
        end = reason;
        return this;
    }

    /** Adds a trace that starts at this one's last point. */
    void append(CurveTrace next) {
        points.addAll(next.points.subList(1, next.points.size()));
        events.addAll(next.events);
    }
}
