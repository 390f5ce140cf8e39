package episweep.output.report;

import static episweep.output.report.Sweeps.SIS;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.w3c.dom.NodeList;

@EnabledIfSystemProperty(named = "episweep.browser", matches = "true", disabledReason = "it needs Chromium")
class BrowserTest {
    private static final String DISEASE_FREE = "#56b4e9";
    private static final String ENDEMIC = "#e69f00";
    private static final String GRID = SIS + """
            sweep:
              beta: {from: 0.1, to: 4.1, points: 41}
              cover: {from: 0, to: 0.9, points: 31}
              gamma: [0.51, 1.01, 2.01]
            time: 50
            """;

    @TempDir
    static Path folder;

    private static Browser browser;

    @BeforeAll
    static void start() {
        browser = new Browser(folder);
    }

    @AfterAll
    static void stop() {
        browser.close();
    }

    @AfterEach
    void thePageRanToItsEndAndAskedForNothing() {
        assertThat(browser.complaints()).isEmpty();
        assertThat(browser.findAll("body.drawn")).hasSize(1);
        assertThat(browser.run("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
    }

    @Test
    void theMapShowsTheRegimesAndTheLineWhereTheFormulaPutsThem() throws IOException {
        browser.open(Sweeps.of(GRID));
        assertThat(browser.colourAt("#map", 3, 0.6)).isEqualTo(ENDEMIC);
        assertThat(browser.colourAt("#map", 2, 0.6)).isEqualTo(DISEASE_FREE);
        for (double cover : new double[] {0.1, 0.4, 0.7}) {
            assertThat(browser.colourAt("#map", 1.01 / (1 - cover), cover))
                    .as("black, or the white around it")
                    .matches("#(..)\\1\\1");
        }
        browser.pointAt("#map", 3, 0.6);
        assertThat(hovered())
                .isEqualTo(
                        "run 2759 beta 3 cover 0.6 gamma 1.01 r0 1.1881 regime endemic outcome endemic peak_infected 0.15816");

        browser.find("#map input[name=gamma]").sendKeys(Keys.ARROW_RIGHT);
        assertThat(browser.colourAt("#map", 3, 0.6)).isEqualTo(DISEASE_FREE);

        browser.choose("#map", "x", "cover");
        assertThat(browser.colourAt("#map", 0.12, 3.5)).isEqualTo(ENDEMIC);
        browser.choose("#map", "colour", "endemic_I");
        browser.pointAt("#map", 0.3, 4);
        assertThat(hovered()).contains("beta 4 cover 0.3 gamma 2.01", "endemic_I 0.28214");
        assertThat(browser.colourAt("#map", 0.8, 1)).as("no value").isEqualTo("#e4e7eb");
    }

    @Test
    void eachRowsFitIsDrawnWithItsProfilesDrawsAndFans() throws IOException {
        browser.open(Sweeps.of(SIS + """
                table: {csv: "place\\nhere\\n<b>there"}
                fit:
                  data: {time: t, csv: "place,t,y\\nhere,20,0.5\\nhere,30,0.5\\n<b>there,20,0.75\\n<b>there,30,0.75"}
                  observe: {y: {value: I, noise: normal, sd: 0.01}}
                  estimate: {beta: [0.5, 10]}
                  draws: 20
                sweep: {cover: [0, 0.25]}
                time: 40
                """));
        assertThat(browser.find("#fit .estimates").getText()).contains("beta 2 1.946 to 2.057");
        assertThat(browser.findAll("#fit figure")).hasSize(3);
        browser.choose("#fit", "fit", "<b>there");
        assertThat(browser.find("#fit .estimates").getText()).contains("r0 4 3.79 to 4.235");
        assertThat(browser.colourAt("#fans", 35, 0.5))
                .as("the median of the first scenario")
                .isNotEqualTo("#ffffff");
        assertThat(browser.colourAt("#fans", 35, 0.58)).isEqualTo("#ffffff");
    }

    @Test
    void anyVariableServesOnAnyAxisAndAsTheColour() throws IOException {
        Files.writeString(folder.resolve("table.csv"), "cover,place\n0.1,here\n0.6,there\n");
        browser.open(Sweeps.of(Sweeps.job(SIS + """
                table: table.csv
                sweep: {beta: {from: 0.1, to: 10, points: 5, scale: log}}
                sample: {method: random, points: 6, vary: {gamma: {uniform: [1, 2]}}}
                time: 5
                """, folder)));
        Object changes = browser.run("""
                let changes = 0;
                const choose = (select, k) => {
                  select.selectedIndex = k;
                  select.dispatchEvent(new Event('change'));
                  changes++;
                };
                const ofMap = (name) => document.querySelector(`#map select[name=${name}]`);
                for (let x = 0; x < 5; x++) {
                  for (let y = 0; y < 6; y++) {
                    choose(ofMap('x'), x);
                    choose(ofMap('y'), y);
                    const box = document.querySelector('#map .chart');
                    const {left, top} = box.getBoundingClientRect();
                    box.dispatchEvent(new MouseEvent('mousemove', {clientX: left + 400, clientY: top + 200}));
                  }
                }
                for (let k = 0; k < ofMap('colour').length; k++) choose(ofMap('colour'), k);
                document.querySelectorAll('#map [type=checkbox]').forEach((box) => box.click());
                for (const select of document.querySelectorAll(':is(#diagram, #sensitivity) select')) {
                  for (let k = 0; k < select.length; k++) choose(select, k);
                }
                return changes;
                """);
        assertThat((Long) changes).isGreaterThan(90);
    }

    @Test
    void stableBranchesAreSolidUnstableOnesDashedAndPointsNamed() throws Exception {
        browser.open(Sweeps.of(SIS + "sweep: {beta: {from: 0.2, to: 3, points: 8}}\ntime: 10"));
        assertThat(gapsAlong(0.3)).as("disease-free, below R0 = 1").isZero();
        assertThat(gapsAlong(2)).as("disease-free, above it").isBetween(5L, 35L);
        assertThat(browser.colourAt("#diagram", 2, 0.5)).as("endemic").matches("#[de].[5-9].[0-5].");
        assertThat(texts(browser.save("#diagram", "SVG", "trial-bifurcations.svg")))
                .contains("forward transcritical", "beta = 1", "beta, transmission rate", "endemic, stable");
        assertThat(texts(browser.save("#courses", "SVG", "trial-run-6.svg"))).contains("time (week)", "infected");
    }

    private static long gapsAlong(double from) {
        return IntStream.range(0, 40)
                .filter(k -> browser.colourAt("#diagram", from + 0.01 * k, 0).matches("#[c-f].*"))
                .count();
    }

    @Test
    void labelsStayTextOnThePageAndInItsExports() throws Exception {
        String label = "<b>R&D</b> {a|b} {c}";
        Files.writeString(folder.resolve("table.csv"), "cover,<b>place\n0.1," + label + "\n0.6,</script>\n");
        String job = SIS + "table: table.csv\nsweep: {beta: {from: 1, to: 3, points: 5}}\ntime: 5";
        browser.open(Sweeps.of(Sweeps.job(job, folder)));
        browser.pointAt("#map", 2, 1);
        assertThat(hovered()).contains("<b>place " + label);
        browser.pointAt("#courses", 2, 0.005);
        assertThat(browser.find("#courses .facts").getText()).contains("I, infectious");
        assertThat(browser.findAll("b")).isEmpty();
        assertThat(texts(browser.save("#map", "SVG", "trial-map.svg"))).contains(label, "</script>", "R₀ = 1");
        BufferedImage png = ImageIO.read(new ByteArrayInputStream(browser.save("#map", "PNG", "trial-map.png")));
        assertThat(png.getHeight()).isEqualTo(1500);
        assertThat("#%06x".formatted(png.getRGB(png.getWidth() - 150, 400) & 0xffffff))
                .isEqualTo(ENDEMIC);
    }

    @Test
    void aSensitivityHasItsIntervalAndAMissingOneItsReason() throws IOException {
        browser.open(Sweeps.of(SIS + """
                sample: {method: sobol, points: 64, vary: {gamma: {uniform: [1, 2]}, beta: {uniform: [1, 9]}}}
                statistics: {outputs: [r0, dfe_S]}
                time: 0
                """));
        browser.pointAt("#sensitivity", 0.5, 0);
        assertThat(browser.find("#sensitivity .facts").getText().replace('\n', ' '))
                .matches("parameter beta PRCC 0.9\\d+ 95% interval 0.9\\d+ to 0.9\\d+ p .* n 64");
        browser.choose("#sensitivity", "output", "dfe_S");
        assertThat(browser.find("#sensitivity figcaption").getText()).contains("the output is constant at 1");
    }

    @Test
    void aThinnedMapSaysSoAndStillShowsRealRuns() throws IOException {
        browser.open(new MadeUp(ThinningTest.MILLION, 0).sweep());
        assertThat(browser.find("#map figcaption").getText()).contains("Thinned to 50 of the 100 values of beta");
        browser.find("#map input[name=u1]").sendKeys(Keys.HOME);
        browser.choose("#map", "colour", "final_R");
        browser.pointAt("#map", 0.055, 0.945);
        assertThat(hovered()).startsWith("run 9901 beta 0.05 rho 0.95 u1 0 ").contains("final_R 9901");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 0 1 0 | time: 10
            0 0 0 0 | time: 0
            1 1 0 0 | time: 0\\nsweep: {beta: {from: 3, to: 0.5, points: 9}}
            1 0 2 0 | time: 9\\nsweep: {beta: [0.5, 2], gamma: [1]}
            1 0 2 1 | time: 9\\nsample: {method: sobol, points: 9, vary: {beta: {loguniform: [0.1, 9]}}}
            1 0 2 0 | time: 2\\nsweep: {beta: [2, 3]}\\ncontrol: {controls: {cover: [0, 1]}, minimize: I + cover^2}
            1 0 1 0 | time: 9\\nsweep: {beta: [2, 3]}\\noutputs: {odd: {integral: log(-I)}}
            """)
    void eachKindOfSweepGetsItsFigures(String counts, String job) throws IOException {
        browser.open(Sweeps.of(SIS + job.replace("\\n", "\n")));
        assertThat(List.of("#map", "#diagram", "#courses", "#sensitivity"))
                .map(section ->
                        String.valueOf(browser.findAll(section + " figure").size()))
                .containsExactly(counts.split(" "));
    }

    private static String hovered() {
        return browser.find("#map .tip").getText().replace('\n', ' ');
    }

    private static List<String> texts(byte[] svg) throws Exception {
        assertThat(new String(svg, StandardCharsets.UTF_8)).doesNotContain("<image", "NaN");
        NodeList texts = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg))
                .getElementsByTagName("text");
        return IntStream.range(0, texts.getLength())
                .mapToObj(i -> texts.item(i).getTextContent())
                .toList();
    }
}
