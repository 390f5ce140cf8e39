package episweep.epidemics.cycle;

import java.util.Optional;

/**
 * The cycle that a run approaches.
 *
 * @param note why there is none, or how to read it; or ""
 */
public record CycleVerdict(Optional<Cycle> cycle, String note) {}
