package org.onlydense.rom;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.metrics.Score;

/** Stores a report with the scores of its frames, which grow with the run, in arrays. */
final class FrameScores {
  static final String KEY = "frameScores";

  /** The run, the time, and R², MSE and MAE of the model and of POD. */
  private static final int WIDTH = 8;

  private FrameScores() {}

  static void write(FitReport report, Section root) {
    root.put("report", report.withFrames(field -> List.of()));
    for (FitReport.FieldReport field : report.fields()) {
      root.append(KEY)
          .putArray("values", field.frames().stream().flatMapToDouble(FrameScores::row).toArray());
    }
  }

  private static DoubleStream row(FitReport.FrameScore frame) {
    return DoubleStream.concat(
        DoubleStream.of(frame.run(), frame.time()),
        Stream.of(frame.model(), frame.pod())
            .flatMapToDouble(
                score ->
                    DoubleStream.of(
                        Objects.requireNonNullElse(score.r2(), Double.NaN),
                        score.mse(),
                        score.mae())));
  }

  static FitReport read(Section root) {

    List<Section> fields = root.list(KEY);
    return root.get("report", FitReport.class)
        .withFrames(field -> frames(fields.get(field).array("values", double[].class)));
  }

  private static List<FitReport.FrameScore> frames(double[] values) {
    Section.require(values.length % WIDTH == 0, "list of scores");
    return IntStream.iterate(0, at -> at < values.length, at -> at + WIDTH)
        .mapToObj(
            at ->
                new FitReport.FrameScore(
                    (int) values[at], values[at + 1], score(values, at + 2), score(values, at + 5)))
        .toList();
  }

  private static Score score(double[] values, int at) {
    return new Score(
        Double.isNaN(values[at]) ? null : (Double) values[at], values[at + 1], values[at + 2]);
  }
}
