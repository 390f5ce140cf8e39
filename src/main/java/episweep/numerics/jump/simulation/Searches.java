package episweep.numerics.jump.simulation;

import episweep.numerics.integrate.events.IntervalExtension;
import java.util.List;

/**
 * The interval arithmetic of a process, which is costly to set up and keeps what it has found. The runs of one thread
 * share it.
 *
 * @param stops for the switches at which a run stops
 * @param cuts for the switches at which the recorder cuts the time between two jumps
 */
record Searches(List<IntervalExtension> forcings, SwitchTimes.Finders stops, SwitchTimes.Finders cuts) {
    static Searches of(CompiledJumps process, CompiledRecording recording) {
        return new Searches(
                process.forcings.stream()
                        .map(forcing -> new IntervalExtension(forcing, process.symbols))
                        .toList(),
                SwitchTimes.Finders.of(process.switches, process),
                SwitchTimes.Finders.of(recording.cuts, process));
    }
}
