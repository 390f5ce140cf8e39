package episweep.schedule;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.function.UnaryOperator;

/**
 * When a job fires.
 *
 * @param line the cron line, as it was written
 * @param wallClock gives the line's first time that is later than the one given
 */
public record Timetable(String line, UnaryOperator<LocalDateTime> wallClock) {
    /**
     * The first firing after this instant. A time that summer time skips fires when the clocks change. One that comes
     * twice fires the first time only, unless the line also fires an hour before and after, and so goes by the hour.
     */
    Instant next(Instant after, ZoneId zone) {
        LocalDateTime time = LocalDateTime.ofInstant(after, zone);
        ZoneOffsetTransition current = zone.getRules().getTransition(time);
        if (current != null) {
            time = current.getDateTimeAfter().minusSeconds(1);
        }
        Instant repeated = Instant.MAX;
        while (true) {
            time = wallClock.apply(time);
            ZoneOffsetTransition change = zone.getRules().getTransition(time);
            Instant first = change != null && change.isGap()
                    ? change.getInstant()
                    : time.atZone(zone).toInstant();
            if (first.isAfter(after)) {
                return first.isBefore(repeated) ? first : repeated;
            }
            Instant second = time.atZone(zone).withLaterOffsetAtOverlap().toInstant();
            if (second.isAfter(after) && second.isBefore(repeated) && hourly(time)) {
                repeated = second;
            }
        }
    }

    private boolean hourly(LocalDateTime time) {
        return firesAt(time.minusHours(1)) && firesAt(time.plusHours(1));
    }

    private boolean firesAt(LocalDateTime time) {
        return wallClock.apply(time.minusSeconds(1)).equals(time);
    }
}
