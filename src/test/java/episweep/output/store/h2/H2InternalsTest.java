package episweep.output.store.h2;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class H2InternalsTest {
    @Test
    void theH2OfTheBuildGetsTheFastPath() {
        assertThat(H2Internals.usable()).isTrue();
    }
}
