package episweep.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import episweep.input.text.InputException;
import episweep.input.text.Location;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.scheduling.support.CronExpression;

class SchedulerTest {
    private Instant now = Instant.parse("2026-06-01T00:30:00Z");
    private final InstantSource source = () -> now;
    private final Clock clock = source.withZone(ZoneId.of("Asia/Jakarta"));
    private final Map<String, Scheduler.Plan> files = new HashMap<>();
    private final Queue<Runnable> handedOver = new ArrayDeque<>();
    private final List<String> ran = new ArrayList<>();
    private final List<String> log = new ArrayList<>();

    private static Timetable timetable(String line) {
        return new Timetable(line, CronExpression.parse("0 " + line)::next);
    }

    private void write(String file, String line, Runnable sweep) {
        files.put(file, new Scheduler.Plan(timetable(line), Path.of("out", file), () -> {
            sweep.run();
            return "";
        }));
    }

    private void write(String file, String line) {
        write(file, line, () -> ran.add(file + " " + now.atZone(clock.getZone()).toLocalTime()));
    }

    private Scheduler.Plan read(Path file) {
        if (!files.containsKey(file.toString())) {
            throw new InputException(Location.of(file.toString()), "no such file", "");
        }
        return files.get(file.toString());
    }

    private Scheduler started(String... names) {
        Scheduler scheduler = new Scheduler(
                Stream.of(names).map(Path::of).toList(),
                this::read,
                Throwable::getMessage,
                clock,
                handedOver::add,
                log::add);
        assertThat(scheduler.start()).isTrue();
        return scheduler;
    }

    private void pass(Scheduler scheduler, int minutes) {
        for (int minute = 0; minute < minutes; minute++) {
            scheduler.fireDue();
            while (!handedOver.isEmpty()) {
                handedOver.remove().run();
            }
            now = now.plusSeconds(60);
        }
    }

    @Test
    void theStartStatesTheZoneAndTheNextTimes() {
        write("a", "0 2 * * *");
        started("a");
        assertThat(log)
                .containsExactly(
                        "times are in the zone Asia/Jakarta",
                        "a: \"0 2 * * *\" fires next at 2026-06-02 02:00:00 +07:00, 2026-06-03 02:00:00 +07:00, 2026-06-04 02:00:00 +07:00");
    }

    @Test
    void eachJobCatchesUpAtTheStartAndThenFollowsItsLine() {
        write("a", "0 2 * * *");
        write("b", "15 9,21 * * *");
        pass(started("a", "b"), 24 * 60);
        assertThat(ran).containsExactly("a 07:30", "b 07:30", "b 09:15", "b 21:15", "a 02:00");
    }

    @Test
    void aFiringReadsTheJobAndItsLineAgain() {
        write("a", "0 * * * *", () -> ran.add("old"));
        Scheduler scheduler = started("a");
        pass(scheduler, 1);
        write("a", "20 * * * *");
        pass(scheduler, 120);
        assertThat(ran).containsExactly("old", "a 08:00", "a 08:20", "a 09:20");
    }

    @Test
    void aLongFiringHoldsUpOnlyItselfAndIsFollowedByOneMore() {
        List<Scheduler> scheduler = new ArrayList<>();
        write("slow", "*/10 * * * *", () -> {
            write("slow", "*/10 * * * *");
            pass(scheduler.get(0), 45);
            ran.add("slow ends");
        });
        write("quick", "0 * * * *");
        scheduler.add(started("slow", "quick"));
        pass(scheduler.get(0), 6);
        assertThat(ran).containsExactly("quick 07:30", "quick 08:00", "slow ends", "slow 08:16", "slow 08:20");
    }

    @Test
    void timesMissedWhileTheMachineSleptMakeOneFiring() {
        write("a", "0 * * * *");
        Scheduler scheduler = started("a");
        pass(scheduler, 1);
        now = now.plus(Duration.ofDays(3));
        pass(scheduler, 30);
        assertThat(ran).containsExactly("a 07:30", "a 07:31", "a 08:00");
    }

    @Test
    void aFailureStopsNeitherTheOthersNorItsOwnNextFiring() {
        write("bad", "0 * * * *", () -> {
            throw new OutOfMemoryError("no room");
        });
        write("good", "0 * * * *");
        Scheduler scheduler = started("bad", "good");
        pass(scheduler, 1);
        files.remove("bad");
        pass(scheduler, 60);
        write("bad", "0 * * * *");
        pass(scheduler, 60);
        assertThat(ran).containsExactly("good 07:30", "good 08:00", "bad 09:00", "good 09:00");
        assertThat(String.join("\n", log)).contains("no room", "08:00:00 +07:00 bad: not done\nbad: no such file");
    }

    @Test
    void aJobThatIsBrokenAtTheStartIsReportedOnceAndJoinsWhenMended() {
        write("good", "0 0 * * *");
        Scheduler scheduler = started("late", "good");
        pass(scheduler, 10);
        write("late", "0 0 * * *");
        pass(scheduler, 10);
        assertThat(ran).containsExactly("good 07:30", "late 07:40");
        assertThat(log).filteredOn(line -> line.contains("no such file")).hasSize(1);
    }

    @Test
    void withNoReadableJobThereIsNothingToStart() {
        assertThat(new Scheduler(
                                List.of(Path.of("a")),
                                this::read,
                                Throwable::getMessage,
                                clock,
                                handedOver::add,
                                log::add)
                        .start())
                .isFalse();
    }

    @Test
    void twoJobsCannotShareAFolder() {
        write("a", "0 0 * * *");
        files.put("b", new Scheduler.Plan(timetable("0 0 * * *"), Path.of("out/./a"), () -> "b ran"));
        pass(started("a", "b"), 3);
        assertThat(ran).containsExactly("a 07:30");
        assertThat(String.join("\n", log)).contains("would replace those of a").doesNotContain("b ran");
    }

    /** Berlin's clocks change at 01:00 UTC on 29 March and 25 October 2026. */
    @ParameterizedTest
    @CsvSource({
        "30 2 * * *, 03-28T12:00, 03-29T01:00 03-30T00:30",
        "30 2 * * *, 10-24T12:00, 10-25T00:30 10-26T01:30",
        "30 2 * * *, 10-25T01:10, 10-26T01:30",
        "*/30 * * * *, 03-29T00:10, 03-29T00:30 03-29T01:00 03-29T01:30",
        "*/30 * * * *, 10-24T23:40, 10-25T00:00 10-25T00:30 10-25T01:00 10-25T01:30 10-25T02:00"
    })
    void summerTimeNeitherLosesNorDoublesAFiring(String line, String from, String firings) {
        Instant time = Instant.parse("2026-" + from + ":00Z");
        for (String firing : firings.split(" ")) {
            time = timetable(line).next(time, ZoneId.of("Europe/Berlin"));
            assertThat(time).isEqualTo("2026-" + firing + ":00Z");
        }
    }
}
