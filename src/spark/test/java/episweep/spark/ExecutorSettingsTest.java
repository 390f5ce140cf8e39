package episweep.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ExecutorSettingsTest {
    @Test
    void aCommaInThePathDoesNotSplitTheList() {
        assertEquals("file:/a%2C%20b/e.jar", ExecutorSettings.listed("", "file:/a,%20b/e.jar"));
    }

    @Test
    void theUsersJarsStay() {
        assertEquals("/x/store.jar,file:/a/e.jar", ExecutorSettings.listed("/x/store.jar", "file:/a/e.jar"));
    }

    @Test
    void aJarThatSparkSubmitListedIsNotListedAgain() {
        String submitted = "file:///x/store.jar,file:///link/e.jar";
        assertEquals(submitted, ExecutorSettings.listed(submitted, "file:/a/e.jar"));
    }
}
