package episweep.input.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import episweep.input.model.Model;
import episweep.input.model.ModelWriter;
import episweep.input.model.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Arrays as R, pandas and spreadsheets save them. In the tables, a slash ends a line. */
class ArrayFileTest {
    @TempDir
    Path folder;

    private Model read(String declaration, String file) throws IOException {
        Files.writeString(folder.resolve("a.csv"), file.replace('/', '\n') + "\n");
        return Models.parse(
                """
        dimensions: {age: [0-19, 20+]}
        compartments: {S[age]: [1000, 5000]}
        flows:
          - S[age] ->: S[age]
        parameters:
        """ + "  " + declaration, folder.resolve("model.yaml").toString());
    }

    private static String matrix(String options) {
        return "C[age, age]: {file: a.csv, " + options + "}";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        min: 0                                           | 1.5,2/0.4,4
        min: 0                                           | 1.5 2/0.4 4
        min: 0                                           | 1,5;2/0,4;4
        min: 0                                           | "","0-19","20+"/"0-19",1.5,2/"20+",0.4,4
        min: 0                                           | "X0.19","X20."/1.5,2/0.4,4
        min: 0                                           | "","V1","V2"/"1",1.5,2/"2",0.4,4
        min: 0                                           | ,0,1/0,1.5,2/1,0.4,4
        min: 0                                           | Contacts a day//age,20+,0–19/20+,4,0.4/0–19,2,1.5
        transpose: true                                  | 1.5,0.4/2,4
        by: order                                        | ,young,old/young,1.5,2/old,0.4,4
        column: n, by: [from, to], where: {land: B}      | land,to,from,n/A,20+,20+,9/B,20+,20+,4/B,20+,0-19,2/B,0-19,20+,0.4/B,0-19,0-19,1.5
        column: n, by: [from, to], default: 4            | from,to,n/0-19,0-19,1.5/0-19,20+,2/20+,0-19,0.4
        """)
    void everyLayoutGivesTheSameMatrix(String options, String file) throws IOException {
        Model model = read(matrix(options), file);
        assertThat(ModelWriter.yaml(model)).contains("- [1.5, 2]\n    - [0.4, 4]\n");
        assertThat(model.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        min: 0         | 3/7
        min: 0         | 3,7
        min: 0         | 20+,7/0-19,3
        min: 0         | "","age","n"/"1","0-19",3/"2","20+",7
        column: n      | age;n;other/20+;7;1/0-19;3;1
        """)
    void everyLayoutGivesTheSameList(String options, String file) throws IOException {
        assertThat(ModelWriter.yaml(read("N[age]: {file: a.csv, " + options + "}", file)))
                .contains("[3, 7]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        1,2/3,4/5,6/7,8                      | 3 | the file has 4 rows
        1,2/3                                | 2 | this row has 1 values
        1,2/3,NA                             | 2 | "NA"
        ,0-19,20+/0-19,1,2/0-19,3,4          | 3 | "0-19" is given twice
        ,0-19,20+/0-19,1,2/21+,3,4           | 3 | "21+" is not a level of "age"
        ,0-19,20+/0-19,1,2                   | 2 | "20+" of "age" is missing
        """)
    void aFaultIsShownAtItsLineInTheFile(String file, int line, String message) {
        assertThatThrownBy(() -> read(matrix("min: 0"), file))
                .hasMessageContaining("a.csv:" + line + ":")
                .hasMessageContaining(message);
    }

    @Test
    void aTransposedMatrixGetsAWarning() throws IOException {
        assertThat(read(matrix("min: 0"), "1.5,0.4/2,4").warnings())
                .singleElement()
                .asString()
                .contains("C[age, age] fits the population far better transposed");
    }
}
