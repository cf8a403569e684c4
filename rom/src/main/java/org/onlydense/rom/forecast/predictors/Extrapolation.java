package org.onlydense.rom.forecast.predictors;

import java.nio.file.Path;
import java.util.Optional;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.forecast.predictors.Move.Extra;
import org.onlydense.rom.math.Vectors;

/**
 * A continuation in closed form, with nothing to fit.
 *
 * @param share the window or the lifetime, as a share of the fitted run
 */
public record Extrapolation(Rule rule, double share) implements Predictor {
  public static final Extrapolation BALLISTIC = new Extrapolation(Rule.BALLISTIC, 1);
  public static final Extrapolation FROZEN = new Extrapolation(Rule.FROZEN, 1);
  public static final Extrapolation RIGID = new Extrapolation(Rule.RIGID, 0.01);

  public enum Rule {
    /** x + v·dt. */
    BALLISTIC("ballistic"),
    FROZEN("no change"),
    /** At the mean rate over a window, which sees through vibration. */
    MEAN("mean rate"),
    /** The rate fades over a lifetime. */
    DAMPED("fading rate"),
    /** Fragments fly and spin, and the rest of the velocity fades over a lifetime. */
    RIGID("rigid fragments"),
    /** The field returns to its mean over a window, within a tenth of that window. */
    AVERAGE("return to the mean"),
    /** Along the parabola through the ends and the middle of a window. */
    ACCELERATED("constant acceleration");

    private final String label;

    Rule(String label) {
      this.label = label;
    }
  }

  public Extrapolation {
    Section.require(share > 0, "extrapolation");
  }

  @Override
  public String name() {
    return rule.label;
  }

  @Override
  public Risk risk() {
    return rule == Rule.ACCELERATED ? Risk.GROWING : Risk.PLAIN;
  }

  /** Tells whether it needs the last step, and nothing older. */
  public boolean startsAtTheLastRate() {
    return rule == Rule.BALLISTIC || rule == Rule.DAMPED || rule == Rule.RIGID;
  }

  @Override
  public Optional<Path> from(Past past) {
    double[] rate = Move.of(past.rate(), Extra.VELOCITY, 1);
    double life = share * past.span();
    return switch (rule) {
      case BALLISTIC -> Optional.of(h -> Vectors.times(h, rate));
      case FROZEN -> Optional.of(h -> new double[rate.length]);
      case DAMPED -> Optional.of(h -> Vectors.times(reach(h, life), rate));
      case RIGID -> Optional.of(h -> rigid(rate, reach(h, life)));
      case MEAN -> mean(past);
      case AVERAGE -> average(past, life / 10);
      case ACCELERATED -> parabola(past);
    };
  }

  /** Returns how far a unit rate that fades over a lifetime gets in a time. */
  private static double reach(double time, double life) {
    return -life * Math.expm1(-time / life);
  }

  private static double[] rigid(double[] rate, double reach) {
    double[] move = Vectors.times(reach, rate);
    move[Extra.RIGID_PATH.in(move)] = 1;
    move[Extra.RIGID_VELOCITY.in(move)] = -reach;
    return move;
  }

  private Optional<Path> mean(Past past) {
    double[] rate = Move.of(past.meanRate(past.frameBefore(share)), Extra.MEAN_VELOCITY, 1);
    return past.size() == 1 ? Optional.empty() : Optional.of(h -> Vectors.times(h, rate));
  }

  private Optional<Path> average(Past past, double life) {
    int first = past.frameBefore(share);
    double[] gap = Vectors.times(-1, past.last());
    for (int j = first; j < past.size(); j++) {
      gap = Vectors.plus(gap, 1.0 / (past.size() - first), past.values()[j]);
    }
    double[] whole = Move.of(gap, Extra.MEAN_VELOCITY, 0);
    return Optional.of(h -> Vectors.times(reach(h, life) / life, whole));
  }

  private Optional<Path> parabola(Past past) {
    int middle = past.frameBefore(share / 2);
    int first = Math.min(middle - 1, past.frameBefore(share));
    if (first < 0) {
      return Optional.empty();
    }
    double[] near = past.meanRate(middle);
    double[] bend =
        Vectors.times(
            1 / (past.times()[middle] - past.times()[first]),
            Vectors.plus(near, -1, past.meanRate(first)));
    double back = past.end() - past.times()[middle];
    return Optional.of(
        h -> Vectors.times(h, Move.of(Vectors.plus(near, h + back, bend), Extra.MEAN_VELOCITY, 1)));
  }

  @Override
  public void write(Section section) {
    section.put("kind", "extrapolation").put("settings", this);
  }
}
