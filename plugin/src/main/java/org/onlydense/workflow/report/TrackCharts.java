package org.onlydense.workflow.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.export.Tracks;

/**
 * A chart of each field over time, with a line for each of the first particles, shaded where it is
 * predicted.
 */
public record TrackCharts(List<Chart> charts, int shown, int particles) {
  /** As many as the page has colours. */
  private static final int MOST = 6;

  public static TrackCharts of(Tracks tracks) {
    double[] times = tracks.stages().stream().mapToDouble(Tracks.Stage::time).toArray();
    int shown = Math.min(MOST, tracks.ids().length);
    List<Chart> charts = new ArrayList<>();
    for (String field : tracks.fields()) {
      int width = tracks.stages().get(0).frame().pointArray(field).orElseThrow().components();
      Chart chart =
          Chart.of(field, "time", width == 1 ? field : "length of " + field, false)
              .with("tight", true)
              .with("gaps", true);
      for (int p = 0; p < shown; p++) {
        int row = p;
        chart.line(
            "id " + tracks.ids()[p],
            false,
            times,
            tracks.stages().stream()
                .mapToDouble(
                    stage -> {
                      double[] own =
                          stage
                              .frame()
                              .pointArray(field)
                              .orElseThrow()
                              .select(new int[] {row})
                              .toDoubles();
                      return stage.absent().get(row)
                          ? Double.NaN
                          : width == 1 ? own[0] : Vectors.norm(own);
                    })
                .toArray());
      }
      charts.add(shadePredicted(chart, tracks));
    }
    return new TrackCharts(charts, shown, tracks.ids().length);
  }

  private static Chart shadePredicted(Chart chart, Tracks tracks) {
    DoubleSummaryStatistics values =
        chart.lines().stream()
            .flatMap(line -> line.y().stream())
            .filter(Objects::nonNull)
            .mapToDouble(y -> y)
            .summaryStatistics();
    List<Tracks.Stage> stages = tracks.stages();
    int known = (int) stages.stream().filter(stage -> !stage.predicted()).count();
    return known == stages.size() || values.getCount() == 0
        ? chart
        : chart.with(
            "band",
            Map.of(
                "x",
                JsonNumbers.of(
                    stages.get(Math.max(0, known - 1)).time(),
                    stages.get(stages.size() - 1).time()),
                "low",
                JsonNumbers.of(values.getMin(), values.getMin()),
                "high",
                JsonNumbers.of(values.getMax(), values.getMax())));
  }
}
