package org.onlydense.workflow.report;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.Model;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.metrics.Score;

/**
 * The few figures of a model that a summary of many shows.
 *
 * @param r2 by field, on frames that a basis did not see
 * @param leastR2 by field, of the saved model's worst frame
 * @param forecastRatio the backtest's error over that of the ballistic guess
 */
public record ModelScores(
    int frames,
    Map<String, Double> r2,
    Map<String, Double> leastR2,
    @Nullable Double forecastRatio) {
  public static ModelScores of(Path file) {
    Model model = Model.read(file);
    Map<String, Double> unseen = new LinkedHashMap<>();
    Map<String, Double> least = new LinkedHashMap<>();
    for (FitReport.FieldReport field : model.report().fields()) {
      Optional.ofNullable(field.unseen())
          .map(Score::r2)
          .ifPresent(r2 -> unseen.put(field.name(), r2));
      Optional.ofNullable(field.saved())
          .map(FitReport.Saved::leastR2)
          .ifPresent(r2 -> least.put(field.name(), r2));
    }
    return new ModelScores(
        model.runs().stream().mapToInt(run -> run.history().size()).sum(),
        unseen,
        least,
        model.backtest().map(Backtest::ratio).orElse(null));
  }
}
