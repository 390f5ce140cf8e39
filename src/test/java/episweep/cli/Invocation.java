package episweep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One command, run in this process. */
record Invocation(int code, String out, String err) {
    static Invocation of(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
        int code = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
        return new Invocation(code, out.toString(), err.toString());
    }

    static Invocation done(Object... args) {
        Invocation invocation = of(args);
        assertThat(invocation.code()).as(invocation.err()).isZero();
        return invocation;
    }

    /** Checks the exit code, and that the message has these words and no stack trace. */
    void assertRefused(int expected, String... words) {
        assertThat(code).as(err).isEqualTo(expected);
        assertThat(err).contains(words).doesNotContain("\tat ", "Exception");
    }
}
