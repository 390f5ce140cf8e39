package episweep.input.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a user's file as text, however it was saved. */
public final class TextFile {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final String SAVE_AS = "save it as UTF-8 (in a spreadsheet, as \"CSV UTF-8\")";

    /**
     * What another code page looks like when read as the Western one: a word with no plain letter, as in Greek or
     * Cyrillic, or a sign or stray capital inside a word, as in Polish or on an old Macintosh.
     */
    private static final Pattern NOT_WESTERN =
            Pattern.compile("[À-ÖØ-öø-ÿ]{4}|(?<![\\p{L}'’])[À-ÖØ-Þáâã-çê-öø-ÿ]+(?!\\p{L})"
                    + "|[£¥¹³¼¾¿¯§‡ˆ‰‹›¤¦¨¬¸ƒ†‚˜]\\p{L}|\\p{Ll}[À-ÖØ-ÞŠŒŽŸ]|\\p{L}[ŠŒŽŸ]\\p{Ll}|\uFFFD");

    private TextFile() {}

    /** A path that a user wrote, taken from the folder {@code base}. */
    public static Path resolve(Path base, Phrase path) {
        try {
            Path exact = base.resolve(path.text());
            Path fromWindows = base.resolve(path.text().replace('\\', '/'));
            return Files.exists(exact) || !Files.exists(fromWindows) ? exact : fromWindows;
        } catch (InvalidPathException e) {
            throw path.fault(
                    path.quoted() + " cannot be a file's name here: " + e.getReason(),
                    "a name with accents needs a UTF-8 locale, such as LC_ALL=C.UTF-8");
        }
    }

    /** Reads a file. If that fails, the message points to {@code asker}, the place that names it. */
    public static Source read(Path file, Limit size, Location asker) {
        return decode(file.toString(), bytes(file, size, asker));
    }

    /** Like {@link #read}, for a format that may declare its own encoding. */
    public static byte[] bytes(Path file, Limit size, Location asker) {
        if (Files.isDirectory(file)) {
            throw new InputException(asker, "\"" + file + "\" is a folder, not a file", "");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes((int) size.most() + 1);
            size.check(bytes.length, () -> Location.of(file.toString()));
            return bytes;
        } catch (NoSuchFileException e) {
            throw missing(file, asker);
        } catch (AccessDeniedException e) {
            throw new InputException(asker, "no permission to read \"" + file + "\"", "");
        } catch (IOException e) {
            throw new InputException(asker, "cannot read \"" + file + "\": " + e.getMessage(), "");
        }
    }

    public static InputException missing(Path file, Location asker) {
        Path whole = file.toAbsolutePath().normalize();
        String hint = similarName(whole).map(Spelling::didYouMean).orElse("looked for " + whole);
        return new InputException(asker, "there is no file \"" + file + "\"", hint);
    }

    private static Optional<String> similarName(Path file) {
        Path folder = file.getParent();
        if (folder == null) {
            return Optional.empty();
        }
        try (Stream<Path> files = Files.list(folder)) {
            List<String> names = files.limit(10_000)
                    .map(other -> other.getFileName().toString())
                    .sorted()
                    .toList();
            String name = file.getFileName().toString();
            return names.stream()
                    .filter(other -> other.startsWith(name + "."))
                    .findFirst()
                    .or(() -> Spelling.nearest(name, names));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** The folder of a file that was read, or the working directory if the name is that of no file. */
    public static Path folder(String file) {
        try {
            return Objects.requireNonNullElse(Path.of(file).getParent(), Path.of(""));
        } catch (InvalidPathException e) {
            return Path.of("");
        }
    }

    /** The file's name without its folder and extension. */
    public static String stem(String file) {
        String name = file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
        return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
    }

    /** Text without its byte-order marks or end-of-file mark, and with {@code \n} for every line end. */
    public static Source tidy(String file, String text) {
        String lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
        int end = lines.length();
        while (end > 0 && (lines.charAt(end - 1) == 0x1A || lines.charAt(end - 1) == 0)) {
            end--;
        }
        return new Source(file, lines.substring(0, end).replace("\uFEFF", ""));
    }

    public static Source decode(String file, byte[] bytes) {
        if (starts(bytes, 'P', 'K', 3, 4) || starts(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new InputException(Location.of(file), "this is a workbook or an archive, not text", SAVE_AS);
        }
        Optional<Charset> marked = markedCharset(bytes);
        Charset charset = marked.orElse(StandardCharsets.UTF_8);
        CharBuffer read = CharBuffer.allocate(bytes.length);
        Source source;
        if (charset.newDecoder().decode(ByteBuffer.wrap(bytes), read, true).isError()) {
            String before = read.flip().toString();
            if (marked.isPresent() || before.chars().anyMatch(c -> c > 127)) {
                Location where = tidy(file, new String(bytes, charset))
                        .at(tidy(file, before).text().length());
                throw new InputException(where, "the file starts as " + charset + ", but this is not", SAVE_AS);
            }
            source = western(file, bytes);
        } else {
            source = tidy(file, read.flip().toString());
        }
        if (source.text().indexOf(0) >= 0) {
            throw new InputException(Location.of(file), "this is not a text file", SAVE_AS);
        }
        return source;
    }

    /** A file that is not UTF-8 is taken as Windows-1252, unless it then looks like another code page. */
    private static Source western(String file, byte[] bytes) {
        Source source = tidy(file, new String(bytes, WESTERN));
        Matcher doubt = NOT_WESTERN.matcher(source.text());
        if (source.text().indexOf(0) < 0 && doubt.find()) {
            throw new InputException(
                    source.at(doubt.start()),
                    "the file's encoding is not UTF-8, and it does not say which code page it uses",
                    SAVE_AS);
        }
        return source;
    }

    private static Optional<Charset> markedCharset(byte[] bytes) {
        if (starts(bytes, 0xFF, 0xFE, 0, 0) || starts(bytes, 0, 0, 0xFE, 0xFF)) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (starts(bytes, 0xFF, 0xFE) || starts(bytes, 0xFE, 0xFF)) {
            return Optional.of(StandardCharsets.UTF_16);
        }
        if (starts(bytes, 0xEF, 0xBB, 0xBF)) {
            return Optional.of(StandardCharsets.UTF_8);
        }
        // With no mark, UTF-16 shows by the zero half of each digit, comma and line end.
        int[] zeros = new int[2];
        int looked = Math.min(bytes.length, 1000);
        for (int i = 0; i < looked; i++) {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > looked / 5) {
            return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        return Optional.empty();
    }

    private static boolean starts(byte[] bytes, int... mark) {
        return bytes.length >= mark.length
                && IntStream.range(0, mark.length).allMatch(i -> (bytes[i] & 0xFF) == mark[i]);
    }
}
