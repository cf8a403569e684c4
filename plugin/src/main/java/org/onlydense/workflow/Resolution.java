package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.Convergence;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * How far an answer is from converged. No interval of a regression includes this error.
 *
 * @param spacing that of the answer
 * @param levels the answer at each level, finest first
 * @param check a run that would check it, if it is unchecked; its parameters include the spacing
 */
public record Resolution(
    double spacing,
    List<Level> levels,
    Convergence convergence,
    @Nullable Map<String, Object> check) {
  /** Levels that are closer than this factor show nothing but noise. */
  private static final double APART = 1.09;

  /** A check has a spacing that is finer by this factor, and so costs four times as much in 3-D. */
  private static final double REFINEMENT = Math.sqrt(2);

  /** The answer at one level. */
  public record Level(double spacing, Value value) {}

  /** Returns the spacings at which answers are compared. */
  public static double[] compared(Levels levels) {
    DoubleStream.Builder kept = DoubleStream.builder();
    double last = 0;
    for (double spacing : levels.spacings()) {
      if (spacing >= APART * last) {
        kept.add(spacing);
        last = spacing;
      }
    }
    return kept.build().toArray();
  }

  /**
   * Returns null if the model does not show its spacing.
   *
   * @param design that of the answer, at its spacing
   * @param known the designs of the runs that the answer rests on
   * @param answer at that design with another spacing
   * @param trial the design that would check it
   */
  static @Nullable Resolution of(
      Levels all,
      Parameters parameters,
      double[] design,
      double[][] known,
      Function<double[], Value> answer,
      double[] trial) {
    if (all.all().isEmpty()) {
      return null;
    }
    int column = parameters.columns().indexOf(DesignPoint.SPACING);
    List<Level> levels = new ArrayList<>();
    for (double spacing : compared(all)) {
      boolean run = column < 0 || Stream.of(known).anyMatch(own -> own[column] == spacing);
      levels.add(
          new Level(
              spacing,
              run
                  ? answer.apply(Vectors.with(design, column, spacing))
                  : new Value.Unknown("no run at this spacing has settled it")));
    }
    Convergence convergence = convergence(levels);
    // Two levels are checked by a third, and three vague ones by more runs at the finest.
    double finer =
        levels.size() < 3
            ? Double.parseDouble(
                NumberText.rounded(
                    Math.min(all.finest(), all.all().get(0).least()) / REFINEMENT, 2))
            : all.finest();
    Map<String, Object> check = parameters.named(Vectors.with(trial, column, finer));
    if (column < 0) {
      check.put(DesignPoint.SPACING, finer);
    }
    return new Resolution(
        column < 0 ? all.finest() : design[column],
        levels,
        convergence,
        convergence.status() == Convergence.Status.UNCHECKED ? check : null);
  }

  private static Convergence convergence(List<Level> levels) {
    return Convergence.of(
        levels.stream().mapToDouble(Level::spacing).toArray(),
        levels.stream().mapToDouble(level -> level.value.number().orElse(Double.NaN)).toArray(),
        levels.stream()
            .mapToDouble(
                level ->
                    level.value instanceof Value.Estimated own ? (own.high() - own.low()) / 2 : 0)
            .toArray());
  }

  /**
   * An answer may stay the same only because it is at the end of its range, so what it rests on
   * must converge too.
   */
  Resolution restingOn(Stream<Resolution> others) {
    return convergence.order() != null
        ? this
        : others
            .filter(other -> other.convergence.status().compareTo(convergence.status()) > 0)
            .max(Comparator.comparing(other -> other.convergence.status()))
            .map(worse -> new Resolution(spacing, levels, worse.convergence, worse.check))
            .orElse(this);
  }

  /** Returns a warning if the levels do not converge. */
  Optional<String> warning(String what) {
    return Optional.of(
            what
                + " does not converge as the particle spacing falls, so its error has no bound; simulate a finer level")
        .filter(text -> convergence.status() == Convergence.Status.NOT_CONVERGING);
  }
}
