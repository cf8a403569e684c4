package org.onlydense.plugin.report;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.onlydense.workflow.TrackResult;
import org.onlydense.workflow.report.TrackCharts;

/** Writes histories.html. */
public final class TrackPage {
  private TrackPage() {}

  public static String of(String input, TrackResult found) throws IOException {
    return ReportHtml.render(
        "track.mustache",
        new HashMap<>(
            Map.of(
                "input",
                input,
                "plots",
                TrackCharts.of(found.tracks()),
                "warnings",
                found.remarks().warnings())));
  }
}
