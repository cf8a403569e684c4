package org.onlydense.workflow.measure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * What became of a wall in one of a study's runs.
 *
 * @param verdict perforated, torn or spalled, holds, or unknown
 * @param residualSpeed null if it is not known
 */
public record WallVerdict(String verdict, String reason, @Nullable Double residualSpeed) {
  private static final String KEY = "doubts";

  private record Doubts(List<Map<String, String>> runs) {}

  /** Keeps, for each run, why its walls that are not settled are not. */
  public static void attachDoubts(Model model, List<Map<String, String>> runs) {
    if (runs.stream().anyMatch(run -> !run.isEmpty())) {
      Attachments.of(model).put(KEY, new Doubts(runs));
    }
  }

  /** Returns each run's verdicts by wall; they are empty unless the model is a study's. */
  public static List<Map<String, WallVerdict>> of(Model model) {
    Attachments stored = Attachments.of(model);
    List<Map<String, String>> doubts =
        stored.has(KEY) ? stored.get(KEY, Doubts.class).runs : List.of();
    List<Map<String, WallVerdict>> all = new ArrayList<>();
    model.runs().forEach(run -> all.add(new LinkedHashMap<>()));
    Study study = Study.of(model).orElse(null);
    if (study == null || study.quantities().isEmpty()) {
      return all;
    }
    var questions = new Questions(StudyFacts.of(model), study.quantities().get());
    for (int run = 0; run < all.size(); run++) {
      for (Owner wall : questions.quantities().walls()) {
        String open =
            study.cutShort().get(run)
                ? "the run was cut short, or went unstable"
                : (run < doubts.size() ? doubts.get(run) : Map.<String, String>of())
                    .getOrDefault(wall.toString(), "the run ended before the outcome was settled");
        all.get(run).put(wall.toString(), of(questions, run, wall, open));
      }
    }
    return all;
  }

  private static WallVerdict of(Questions study, int run, Owner wall, String open) {
    ToDoubleFunction<Aspect> value = aspect -> study.quantities().value(run, wall.its(aspect));
    Predicate<Aspect> has = aspect -> value.applyAsDouble(aspect) > 0;
    double speed = value.applyAsDouble(Aspect.RESIDUAL_SPEED);
    Double residual =
        Double.isFinite(speed) && study.lacking(wall.its(Aspect.RESIDUAL_SPEED)).isEmpty()
            ? (Double) speed
            : null;
    if (has.test(Aspect.PERFORATED)) {
      return new WallVerdict(
          "perforated",
          has.test(Aspect.RESIDUAL_MASS) || speed > 0
              ? "material got through"
              : "a hole stands open",
          residual);
    }
    if (has.test(Aspect.FAILED)) {
      return new WallVerdict(
          "torn or spalled",
          (has.test(Aspect.SPALL_MASS) ? "material left its back" : "it has a hole")
              + (has.test(Aspect.SETTLED) ? "" : "; it may yet be perforated, as " + open),
          residual);
    }
    return value.applyAsDouble(Aspect.FAILED) == 0
        ? new WallVerdict("holds", "nothing is through or still leaving", residual)
        : new WallVerdict("unknown", open, null);
  }
}
