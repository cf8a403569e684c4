package org.onlydense.rom.quantity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.DesignSpace;
import org.onlydense.rom.design.Estimate;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Regression;
import org.onlydense.rom.limit.Hurdle;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * The side of its limits on which a design of a study is predicted to be.
 *
 * @param chances for each wall that some runs perforate and some do not, the probability that this
 *     design does
 * @param runs those with the same outcomes
 * @param others those with other outcomes, whichever run is left out
 * @param speeds each run's residual speed, behind the last of those walls that the design
 *     perforates
 * @param speed the design's own, or NaN if it perforates none
 */
public record Side(
    Map<Owner, Double> chances, BitSet runs, BitSet others, double[] speeds, double speed) {
  /** A design that is less sure than this is near the limit. */
  private static final double SURE = 0.95;

  /**
   * Returns a design's side, unless every run of the study has one outcome.
   *
   * @param leftOut a run of that design, which is then not known, nor are its repeats; or −1
   */
  public static Optional<Side> of(StudyQuantities study, DesignPoint design, int leftOut) {
    Function<Quantity, Estimate> predict =
        quantity -> {
          int shot = Arrays.binarySearch(study.runsWith(quantity), leftOut);
          Regression regression = study.regression(quantity);
          return shot < 0 ? regression.at(design.coordinates()) : regression.leftOut(shot);
        };
    Map<Owner, Double> chances = new LinkedHashMap<>();
    double[] speeds = new double[study.designs().size()];
    var runs = new BitSet();
    runs.set(0, speeds.length);
    if (leftOut >= 0) {
      IntStream.of(DesignSpace.of(DesignPoint.matrix(study.designs())).repeats(leftOut))
          .forEach(runs::clear);
    }
    var others = new BitSet();
    double speed = Double.NaN;
    for (Owner wall : study.contested()) {
      Quantity perforated = wall.its(Aspect.PERFORATED);
      double chance =
          new Goal.Limit(study.regression(perforated), false, 1)
              .probability(predict.apply(perforated));
      chances.put(wall, chance);
      var alike = new BitSet();
      runs.stream()
          .filter(run -> study.value(run, perforated) == (chance >= 0.5 ? 1 : 0))
          .forEach(alike::set);
      if (!alike.isEmpty()) {
        runs = alike;
        IntStream.range(0, speeds.length)
            .filter(run -> study.value(run, perforated) != (chance >= 0.5 ? 1 : 0))
            .forEach(others::set);
      }
      Quantity residual = wall.its(Aspect.RESIDUAL_SPEED);
      if (chance >= 0.5
          && study.isPredictable(residual)
          && study.regression(residual) instanceof Hurdle hurdle
          && hurdle.boundary().isGraded()) {
        Arrays.setAll(speeds, run -> study.value(run, residual));
        speed = predict.apply(residual).median();
      }
    }
    return chances.isEmpty()
        ? Optional.empty()
        : Optional.of(new Side(chances, runs, others, speeds, speed));
  }

  /** Returns a sentence for each wall. */
  public List<String> sentences() {
    return chances.entrySet().stream().map(Side::sentence).toList();
  }

  private static String sentence(Map.Entry<Owner, Double> wall) {
    double chance = wall.getValue();
    // Rounded up, so that holding never reads surer than it is.
    int percent = (int) Math.max(1, Math.ceil(100 * chance));
    return "%s is predicted %s; its chance of perforation is %s"
        .formatted(
            wall.getKey(),
            chance >= 0.5 ? "to be perforated" : "to hold",
            percent == 100 ? "over 99%" : percent == 1 ? "under 1%" : percent + "%");
  }

  /** Returns the sentences of the walls that are near their limits. */
  public List<String> doubts() {
    return chances.entrySet().stream()
        .filter(wall -> Math.abs(wall.getValue() - 0.5) < SURE - 0.5)
        .map(Side::sentence)
        .toList();
  }

  public List<String> warnings() {
    return doubts().stream()
        .map(
            doubt ->
                "this design is near the limit, and the frames show only the likelier side: "
                    + doubt)
        .toList();
  }
}
