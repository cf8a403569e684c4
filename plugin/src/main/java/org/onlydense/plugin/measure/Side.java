package org.onlydense.plugin.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Outcome;

/**
 * The side of its limits on which a design of a study is predicted to be.
 *
 * @param chances for each wall that some runs perforate and some do not, the probability that this
 *     design does
 * @param runs those with the same outcomes
 * @param speeds each run's residual speed, behind the last of those walls that the design
 *     perforates
 * @param speed the design's own, or NaN if it perforates none
 */
public record Side(Map<String, Double> chances, BitSet runs, double[] speeds, double speed) {
  /** A design that is less sure than this is near the limit. */
  private static final double SURE = 0.95;

  /** Returns a design's side, unless every run of the study has one outcome. */
  public static Optional<Side> of(Model model, DesignPoint design) {
    return StudyQuantities.atEnd(model)
        .filter(study -> !study.contested().isEmpty())
        .map(study -> of(study, model.runs().size(), design.coordinates()));
  }

  private static Side of(StudyQuantities study, int count, double[] design) {
    Map<String, Double> chances = new LinkedHashMap<>();
    var runs = new BitSet();
    runs.set(0, count);
    double[] speeds = new double[count];
    double speed = Double.NaN;
    for (String wall : study.contested()) {
      String name = wall + Outcome.PERFORATED;
      double chance = new Goal.Limit(study.response(name), false, 1).probability(design);
      chances.put(wall, chance);
      var alike = new BitSet();
      runs.stream()
          .filter(run -> study.value(run, name) == (chance >= 0.5 ? 1 : 0))
          .forEach(alike::set);
      runs = alike.isEmpty() ? runs : alike;
      String residual = wall + Outcome.RESIDUAL_SPEED;
      if (chance >= 0.5
          && study.regression(residual) instanceof Hurdle hurdle
          && hurdle.boundary().isGraded()) {
        Arrays.setAll(speeds, run -> study.value(run, residual));
        speed = hurdle.at(design).median();
      }
    }
    return new Side(chances, runs, speeds, speed);
  }

  /** Returns a sentence for each wall. */
  public List<String> sentences() {
    return chances.entrySet().stream().map(Side::sentence).toList();
  }

  private static String sentence(Map.Entry<String, Double> wall) {
    double chance = wall.getValue();
    // Rounded up, so that holding never reads surer than it is.
    int percent = (int) Math.max(1, Math.ceil(100 * chance));
    return "%s is predicted %s; its chance of perforation is %s"
        .formatted(
            wall.getKey(),
            chance >= 0.5 ? "to be perforated" : "to hold",
            percent == 100 ? "over 99%" : percent == 1 ? "under 1%" : percent + "%");
  }

  public List<String> warnings() {
    return chances.entrySet().stream()
        .filter(wall -> Math.abs(wall.getValue() - 0.5) < SURE - 0.5)
        .map(
            wall ->
                "this design is near the limit, and the frames show only the likelier side: "
                    + sentence(wall))
        .toList();
  }
}
