package episweep.batch;

import episweep.output.report.FinishedSweep;
import episweep.output.report.Report;

/** The stage that writes {@code report.html}. */
public final class ReportStage {
    public static final Stage.Document DOCUMENT = new Stage.Document(Report.FILE, ReportStage::html);

    private ReportStage() {}

    private static String html(StageInputs earlier) {
        return Report.html(new FinishedSweep(
                earlier.job(),
                earlier.jobText(),
                earlier.status().version(),
                earlier.status().key().hash(),
                earlier.status().runsFailed(),
                earlier.regimes(),
                earlier.messages(),
                earlier::table));
    }
}
