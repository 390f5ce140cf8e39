package episweep.output.report;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH, with no network, used as a reader would use it. */
final class Browser implements AutoCloseable {
    /** Selenium warns that it lacks a DevTools protocol, which these tests do not use. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    private final Path folder;
    private final ChromeDriver driver;
    private int pages;

    Browser(Path folder) {
        this.folder = folder;
        SELENIUM.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments("--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage")
                .addArguments("--no-first-run", "--disable-background-networking", "--disable-component-update")
                .addArguments("--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1100,1100")
                .setExperimentalOption("prefs", Map.of("download.default_directory", folder.toString()));
        if (System.getProperty("user.name").equals("root")) {
            // Chromium does not start as root without this.
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.ALL.getName()));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> new File(directory, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(program + " is not on the PATH"));
    }

    void open(FinishedSweep sweep) throws IOException {
        driver.get(Files.writeString(folder.resolve(pages++ + ".html"), Report.html(sweep))
                .toUri()
                .toString());
    }

    /** What the page has logged since the last call: errors, and anything that it was kept from loading. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    List<WebElement> findAll(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    void choose(String section, String name, String option) {
        find(section + " select[name='" + name + "']")
                .findElement(By.xpath("option[.='" + option + "']"))
                .click();
    }

    /** Where a point of the first chart in a section is on its canvas. */
    private int[] pixel(String section, double x, double y) {
        List<?> pixel = (List<?>) run(
                "return echarts.getInstanceByDom(arguments[0]).convertToPixel({gridIndex: 0}, [arguments[1], arguments[2]])",
                find(section + " .chart"),
                x,
                y);
        return pixel.stream()
                .mapToInt(place -> (int) Math.round(((Number) place).doubleValue()))
                .toArray();
    }

    /** As {@code #rrggbb}. */
    String colourAt(String section, double x, double y) {
        int[] pixel = pixel(section, x, y);
        List<?> channels = (List<?>) run("""
                const copy = new OffscreenCanvas(1, 1).getContext('2d');
                copy.drawImage(arguments[0], -arguments[1], -arguments[2]);
                return [...copy.getImageData(0, 0, 1, 1).data];
                """, find(section + " canvas"), pixel[0], pixel[1]);
        return "#%02x%02x%02x".formatted(channels.toArray());
    }

    void pointAt(String section, double x, double y) {
        WebElement chart = find(section + " .chart");
        run("arguments[0].scrollIntoView({block: 'center'})", chart);
        int[] pixel = pixel(section, x, y);
        new Actions(driver)
                .moveToElement(
                        chart,
                        pixel[0] - chart.getSize().getWidth() / 2,
                        pixel[1] - chart.getSize().getHeight() / 2)
                .perform();
    }

    /** Presses a figure's button, and returns the content of the file that it saves. */
    byte[] save(String section, String type, String name) throws IOException, InterruptedException {
        find(section + " button[title$='" + type + "']").click();
        Path file = folder.resolve(name);
        for (int waits = 0; waits < 600 && file.toFile().length() == 0; waits++) {
            Thread.sleep(50);
        }
        byte[] content = Files.readAllBytes(file);
        Files.delete(file);
        return content;
    }

    @Override
    public void close() {
        driver.quit();
    }
}
