package episweep.cli;

/** Settings for a JVM that episweep has to itself. A program that embeds episweep gets none of them. */
final class Jvm {
    private static final String VECTOR_MODULE = "jdk.incubator.vector";

    private Jvm() {}

    static void prepare() {
        // Spring would otherwise search for a logging system, only to be told to say nothing.
        setIfAbsent("org.apache.commons.logging.LogFactory", "org.apache.commons.logging.impl.LogFactoryImpl");
        setIfAbsent("org.apache.commons.logging.Log", "org.apache.commons.logging.impl.NoOpLog");
        // H2's cache of values is shared by all threads, and a sweep's numbers seldom repeat.
        setIfAbsent("h2.objectCache", "false");
        // Generated code addresses only the rows that it laid out itself.
        setIfAbsent("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK", "0");
        // Spring Batch's events would set up Flight Recorder, at a tenth of a second. A recording from the start is
        // unaffected.
        setIfAbsent("jfr.unsupported.vm", "true");
        addVectorModule();
    }

    private static void setIfAbsent(String property, String value) {
        System.getProperties().putIfAbsent(property, value);
    }

    /**
     * {@code --add-modules} prints a warning that no flag turns off, and a manifest cannot add a module. So it is loaded
     * as the JDK loads its own agents' modules, through a package that the jar's manifest exports.
     */
    private static void addVectorModule() {
        if (ModuleLayer.boot().findModule(VECTOR_MODULE).isPresent()) {
            return;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, VECTOR_MODULE);
        } catch (ReflectiveOperationException absent) {
            // The scalar kernel gives the same bytes, and --version says that there are no vectors.
            return;
        }
    }
}
