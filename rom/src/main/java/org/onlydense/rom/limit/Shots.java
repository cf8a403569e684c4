package org.onlydense.rom.limit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;

/**
 * Simulated or real shots, with what came of each.
 *
 * @param designs a row for each shot
 * @param residuals how far beyond the limit each failing shot was, such as its residual speed; 0 or
 *     NaN if that is not known
 */
public record Shots(
    List<String> parameters, double[][] designs, boolean[] fails, double[] residuals) {
  public Shots {
    if (designs.length == 0
        || fails.length != designs.length
        || residuals.length != designs.length) {
      throw new IllegalArgumentException("each shot needs a design, an outcome and a residual");
    }
  }

  /** Returns the shots of several sets that have the same parameters. */
  public static Shots joined(List<Shots> sets) {
    boolean[] outcomes = new boolean[sets.stream().mapToInt(Shots::size).sum()];
    int at = 0;
    for (Shots set : sets) {
      System.arraycopy(set.fails, 0, outcomes, at, set.size());
      at += set.size();
    }
    return new Shots(
        sets.get(0).parameters,
        sets.stream().flatMap(set -> Stream.of(set.designs)).toArray(double[][]::new),
        outcomes,
        sets.stream().flatMapToDouble(set -> Arrays.stream(set.residuals)).toArray());
  }

  public int size() {
    return fails.length;
  }

  public int failures() {
    return (int) IntStream.range(0, size()).filter(shot -> fails[shot]).count();
  }

  boolean isGraded(int shot) {
    return fails[shot] && residuals[shot] > 0;
  }

  /** Returns some of them, in the order given. */
  public Shots select(int[] kept) {
    boolean[] outcomes = new boolean[kept.length];
    IntStream.range(0, kept.length).forEach(k -> outcomes[k] = fails[kept[k]]);
    return new Shots(
        parameters,
        IntStream.of(kept).mapToObj(shot -> designs[shot]).toArray(double[][]::new),
        outcomes,
        IntStream.of(kept).mapToDouble(shot -> residuals[shot]).toArray());
  }

  /**
   * Returns them in the order of their values, so that no fit depends on the order of a table's
   * rows.
   */
  public Shots sorted() {
    return select(
        IntStream.range(0, size())
            .boxed()
            .sorted(
                Comparator.<Integer, double[]>comparing(shot -> designs[shot], Arrays::compare)
                    .thenComparing(shot -> fails[shot])
                    .thenComparing(shot -> residuals[shot]))
            .mapToInt(shot -> shot)
            .toArray());
  }

  /** Tells whether some fail and some hold. */
  public boolean isMixed() {
    return failures() % size() != 0;
  }

  /** Returns these shots with a last column for the particle spacing that they all have. */
  public Shots at(double spacing) {
    return new Shots(
        Stream.concat(parameters.stream(), Stream.of(DesignPoint.SPACING)).toList(),
        Stream.of(designs)
            .map(design -> Vectors.join(design, new double[] {spacing}))
            .toArray(double[][]::new),
        fails,
        residuals);
  }
}
