package episweep.batch;

import episweep.report.Finished;
import episweep.report.Report;

/** The stage that writes {@code report.html}. */
public final class ReportStage {
    public static final Stage.Document DOCUMENT = new Stage.Document(Report.FILE, ReportStage::html);

    private ReportStage() {}

    private static String html(Earlier earlier) {
        return Report.html(new Finished(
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
