package org.onlydense.rom.measure;

import java.util.Map;
import org.onlydense.rom.measure.Quantity.Aspect;

/** What a shot has done to one body: a value for each of {@link Aspect#OUTCOMES}. */
final class Outcome {

  static final Outcome PROJECTILE = new Outcome(false, true, 0, 0, 0, Double.NaN, 0);
  static final Outcome UNKNOWN =
      new Outcome(
          Double.NaN, Double.NaN, 0, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  private final double[] values;

  private Outcome(double... values) {
    this.values = values;
  }

  Outcome(
      boolean perforated,
      boolean settled,
      double speed,
      double mass,
      double hole,
      double crater,
      double spall) {
    this(
        perforated ? 1 : 0,
        perforated || hole > 0 || spall > 0 ? 1 : 0,
        settled ? 1 : 0,
        speed,
        mass,
        hole,
        crater,
        spall);
  }

  void put(String owner, Map<String, Double> quantities) {
    for (int k = 0; k < values.length; k++) {
      quantities.put(owner + "." + Aspect.OUTCOMES.get(k).word(), values[k]);
    }
  }
}
