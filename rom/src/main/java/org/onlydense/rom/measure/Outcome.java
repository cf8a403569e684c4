package org.onlydense.rom.measure;

import java.util.List;
import java.util.Map;

/** What a shot has done to one body, and the names of that among a run's quantities. */
public final class Outcome {
  /** Ends the name of what is 1 if a body has been shot through, and else 0. */
  public static final String PERFORATED = ".perforated";

  /** Likewise, if it is perforated, has a hole, or has lost spall from its back. */
  public static final String FAILED = ".failed";

  /**
   * Likewise, if it is perforated or the impact is over. Until then, a 0 in the others is no pass.
   */
  public static final String SETTLED = ".settled";

  /**
   * Ends the name of the speed, relative to a body, of the other bodies' material that got through
   * it.
   */
  public static final String RESIDUAL_SPEED = ".residualSpeed";

  /** Ends the name of how far the front of a body that is not perforated has sunk. */
  public static final String CRATER_DEPTH = ".craterDepth";

  /** The ends of all the names, in the order in which they are shown. */
  public static final List<String> NAMES =
      List.of(
          PERFORATED,
          FAILED,
          SETTLED,
          RESIDUAL_SPEED,
          ".residualMass",
          ".holeDiameter",
          CRATER_DEPTH,
          ".spallMass");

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

  /** Tells whether a quantity is one of a body's outcome. */
  public static boolean isNamed(String quantity) {
    return NAMES.stream()
        .anyMatch(
            end ->
                quantity.endsWith(end)
                    && quantity.indexOf('.') == quantity.length() - end.length());
  }

  void put(String owner, Map<String, Double> quantities) {
    for (int k = 0; k < values.length; k++) {
      quantities.put(owner + NAMES.get(k), values[k]);
    }
  }
}
