package episweep.input.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.design.Design;
import episweep.input.text.InputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UntidyFilesTest {
    private static final String TABLE = "place,beta,rho\nZürich,0.25,0.05\nSão Tomé,1500,0.5\n";
    private static final String JOB = """
            model:
              about: à Zürich
              compartments: {S: 0.5, I: 0.001}
              parameters:
                beta: 0.5
              flows:
                - S -> I: beta*S*I - min(S, 2)
            outputs:
              top: {peak: "max(S, I)"}
            time: 10
            """;

    @TempDir
    Path folder;

    private Job withTable(byte[] bytes) throws IOException {
        Files.write(folder.resolve("t.csv"), bytes);
        return Jobs.parse("model: mers\ntable: t.csv\ntime: 1", "job.yaml", folder, List.of());
    }

    private Design table(String text) throws IOException {
        return withTable(text.replace("\\n", "\n").getBytes(UTF_8)).design();
    }

    private static void assertIsTheTable(Design design) {
        assertThat(design.names()).containsExactly("beta", "rho");
        assertThat(design.labels()).containsExactly("place");
        assertThat(design.size()).isEqualTo(2);
        assertThat(JobReaderTest.point(design, 0)).containsExactly(0.25, 0.05);
        assertThat(JobReaderTest.point(design, 1)).containsExactly(1500, 0.5);
        assertThat(List.of(design.labelsAt(0), design.labelsAt(1)))
                .containsExactly(List.of("Zürich"), List.of("São Tomé"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252"})
    void everyEncodingAndLineEndReadsAlike(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        List<String> marks = encoding.startsWith("windows")
                ? List.of("")
                : encoding.contains("32") ? List.of("\uFEFF") : List.of("", "\uFEFF");
        for (String mark : marks) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                assertIsTheTable(withTable((mark + TABLE.replace("\n", end)).getBytes(charset))
                        .design());
                Path job = Files.write(folder.resolve("job.yaml"), (mark + JOB.replace("\n", end)).getBytes(charset));
                assertThat(ResolvedJob.text(Jobs.read(job, List.of())))
                        .isEqualTo(ResolvedJob.text(JobReaderTest.parse(JOB)));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"windows-1251, Москва", "windows-1253, β", "windows-1250, Łódź", "IBM850, Zürich", "x-MacRoman, Zürich"
    })
    void anotherCodePageIsNotReadAsTheWesternOne(String encoding, String word) {
        assertThatThrownBy(() -> withTable(("rho," + word + "\n1,2\n").getBytes(Charset.forName(encoding))))
                .hasMessageContaining("t.csv:1:")
                .hasMessageContaining("save it as UTF-8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "place;beta;rho\nZürich;0,25;0,05\nSão Tomé;1500;0,5",
                "place;beta;rho\nZürich;0,250;5 %\nSão Tomé;1.500,0;,5",
                "place;beta;rho\nZürich;0.25;0.05\nSão Tomé;1'500;0.5",
                "sep=;\nplace;beta;rho\nZürich;2,5E-01;5%\nSão Tomé;1\u202F500;1/2\n",
                "place\tbeta\trho\nZürich\t0.25\t0.05\nSão Tomé\t1,500\t0.5\n",
                "place,beta,rho\nZürich,\"0,25\",\"0,05\"\nSão Tomé,1.5e3,\"0,5\"\n",
                " place , Beta , RHO \n \"Zürich\" , 1/4 ,\u00A05%\nSão Tomé,\"1,500.00\",+.5\n",
                "Scenarios for beta, rho\nbeta\n\n,,\nplace,beta,rho,,\n\nZürich,0.25,5E-2,,\n# later\n,,,,\nSão Tomé,1.5×10³,0.5\n,,\n",
                "Table 2;;\nplace;beta;rho\nZürich;0,25;0,05\nSão Tomé;1500;0,5\n\u001A"
            })
    void aTableAsPeopleSaveItReadsAsTheCleanOne(String text) throws IOException {
        assertIsTheTable(table(text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            beta,rho\\n1,\\n | 2:3 | the cell under "rho" is empty
            beta,rho\\n1\\n | 2:2 | only 1 of the header's 2
            beta,rho\\n0,5,0,1 | 2:5 | a decimal comma
            beta,BETA\\n1,2 | 1:6 | given twice
            beta,place,Place\\n1,a,b | 1:12 | given twice
            bta,rho\\n1,1 | 1:1 | did you mean "beta"?
            rho,btea\\n1,1 | 1:5 | did you mean "beta"?
            rho,β\\n1,1 | 1:5 | did you mean "beta"?
            rho,u3\\n1,1 | 1:5 | did you mean "u1"?
            rho,Beta (1/day)\\n1,1 | 1:5 | did you mean "beta"?
            rho,,beta\\n1,1,1 | 1:5 | no header
            rho,Time\\n1,100 | 1:5 | cannot set the job's time
            place,year\\na,2020 | 1:1 | no column of the table names a parameter
            beta,rho\\n | 1:1 | no rows
            1,1\\nbeta,rho\\n1,1 | 1:1 | above the header
            beta,rho\\n1,1\\nbeta,rho\\n1,1 | 3:1 | not a number
            beta,rho\\n1,80 | 2:3 | above its max of 1
            beta\\nNA | 2:1 | not a number
            beta\\n3-5 | 2:1 | not a number
            beta\\n14-Jan | 2:1 | into a date
            beta\\n1/14/2024 | 2:1 | into a date
            beta\\n1/0 | 2:1 | finite
            beta;rho\\n1,500;1 | 2:1 | decimal mark or a thousands separator
            beta;rho\\n1.500;1 | 2:1 | decimal mark or a thousands separator
            beta;rho\\n1.500;0,5 | 2:1 | decimal mark or a thousands separator
            beta,place\\n1,a\\n2,"b\\n3,c | 3:3 | never closed
            """)
    void aTableThatCouldBeMisreadIsRefusedWhereItCould(String text, String place, String words) {
        assertThatThrownBy(() -> table(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("t.csv:" + place + ": ")
                .hasMessageContaining(words);
    }

    @Test
    void aSingleColumnMayHaveDecimalCommas() throws IOException {
        assertThat(JobReaderTest.point(table("beta\n0,5\n1,250\n"), 1)).containsExactly(1.25);
    }

    @Test
    void rowNumbersAndWordsAreLabelsThoughCloseToAName() throws IOException {
        Design design = table("\"\",id,data,beta\n1,7,survey,0.5");
        assertThat(design.labels()).containsExactly("row", "id", "data");
        assertThat(design.labelsAt(0)).containsExactly("1", "7", "survey");
    }

    @Test
    void anyLabelSurvivesTheResolvedText() throws IOException {
        for (String label : List.of(
                "007", "=1+1", "a\"b", "a\n\n  b", "a\tb", "a\u00A0b", "# x: {y}", "'; DROP--", "\\n", "😷", "")) {
            Job job = withTable(("beta,\"my: label, #1\"\n1,\"" + label.replace("\"", "\"\"") + "\"").getBytes(UTF_8));
            Design copy = JobReaderTest.parse(ResolvedJob.text(job)).design();
            assertThat(copy.labels()).containsExactly("my: label, #1");
            assertThat(copy.labelsAt(0)).containsExactly(label);
        }
    }

    @Test
    void aWorkbookIsNamedAsOne() {
        assertThatThrownBy(() -> withTable(new byte[] {'P', 'K', 3, 4, 0})).hasMessageContaining("workbook");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `  ` | `\t`
            `: ` | `:\t`
            ` ` | `\u00A0`
            0.5 | .5
            0.5 | 0,5
            0.001 | 0,001
            0.001 | 0.1%
            S -> I: beta*S*I - | S → I: beta·S×I −
            "max(S, I)" | max(S, I)
            "max(S, I)" | “max(S, I)”
            - S -> I | S -> I
            time: 10 | time: '10'
            """)
    void aJobAsPeopleTypeItReadsAsTheCleanOne(String from, String to) {
        assertThat(JOB).contains(from);
        assertThat(ResolvedJob.text(JobReaderTest.parse(JOB.replace(from, to))))
                .isEqualTo(ResolvedJob.text(JobReaderTest.parse(JOB)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            time: 10 | time: 10\\ntime: 20 | 11:1 | the first is on line 10
            I: 0.001 | I: 1, S: 2 | 3:32 | "S" is given twice
            I: 0.001 | I: 1,000 | 3:29 | thousands separator
            I: 0.001 | I:0.001 | 3:26 | a space after the colon
            I: 0.001} | I: 0.001 | 3:17 | the closing } is missing
            beta: 0.5 | beta = 0.5 | 5:5 | a colon in place of the =
            beta: 0.5 | beta: {value: 0.5, about: rate, per day} | 5:37 | in quotes
            beta*S*I | betaSI | 7:15 | "beta*S*I"
            time: 10 | time: 10\\nsweep: {beta: [0,5, 0,7]} | 11:17 | decimal comma
            time: 10 | time: 10\\nsweep: {beta: [0,05]} | 11:17 | decimal comma
            time: 10 | time: 10\\nsweep: {beta: [0,5,1,5]} | 11:17 | decimal comma
            time: 10 | time: 10\\nsweep: {beta: [0,1;0,2]} | 11:17 | decimal comma
            time: 10 | time:10 | 10:1 | the space after it
            time: 10 | ` time: 10` | 10:2 | the same indentation
            time: 10 | time: "10 | 10:7 | never closed
            time: 10 | time: 10\\ntable: "C:\\data\\x.csv" | 11:12 | single quotes
            time: 10 | time: !!java.lang.Double 10 | 10:7 | tags are not supported
            time: 10 | time: 10\\n---\\ntime: 5 | 12:1 | a second document
            time: 10 | time: 10\\nsweep:\\n  beta:\\n  - 1\\n\t- 2 | 14:1 | tabs and spaces are mixed
            """)
    void aJobThatCouldBeMisreadIsRefusedWhereItCould(String from, String to, String place, String words) {
        assertThatThrownBy(() -> JobReaderTest.parse(JOB.replace(from, to.replace("\\n", "\n"))))
                .hasMessageStartingWith("job.yaml:" + place + ": ")
                .hasMessageContaining(words);
    }

    @Test
    void theLocaleChangesNothing() throws IOException {
        String text = ResolvedJob.text(JobReaderTest.parse(JobReaderTest.EVERY_KEY));
        Locale before = Locale.getDefault();
        try {
            for (String tag : List.of("tr-TR", "ar-EG")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                assertThat(ResolvedJob.text(JobReaderTest.parse(JobReaderTest.EVERY_KEY)))
                        .isEqualTo(text);
                assertThat(table("SIGMA,i1\n1,2").names()).containsExactly("sigma", "I1");
            }
        } finally {
            Locale.setDefault(before);
        }
    }
}
