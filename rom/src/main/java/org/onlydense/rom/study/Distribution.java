package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Matrices;
import org.onlydense.rom.math.Vectors;

/**
 * Predicts how one part's displacements or velocities are distributed, with a blend of the runs for
 * each statistic.
 */
record Distribution(List<Curves> runs, Blend mean, Blend spread, Blend quantiles) {
  /** Quantiles are rounded to this share of their size. */
  private static final double STEP = 2e-3;

  /**
   * One run's statistics.
   *
   * @param packed the quantiles, as they are stored
   */
  record Curves(Curve mean, Curve spread, Curve quantiles, Quantized packed) {
    /** Each row of {@code moments} has the mean and the spread. */
    static Curves of(
        double[] elapsed,
        double[][] moments,
        double[] detailed,
        double[][] quantiles,
        boolean ballistic,
        boolean cutShort) {
      return of(
          elapsed,
          moments,
          detailed,
          Quantized.relative(Vectors.toFloats(Vectors.join(Matrices.transpose(quantiles))), STEP),
          ballistic,
          cutShort);
    }

    private static Curves of(
        double[] elapsed,
        double[][] moments,
        double[] detailed,
        Quantized packed,
        boolean ballistic,
        boolean cutShort) {
      float[] values = packed.values();
      double[][] rows = new double[detailed.length][values.length / detailed.length];
      IntStream.range(0, values.length)
          .forEach(k -> rows[k % rows.length][k / rows.length] = values[k]);
      return new Curves(
          new Curve(
              elapsed,
              Stream.of(moments).map(row -> Arrays.copyOf(row, 3)).toArray(double[][]::new),
              ballistic,
              cutShort),
          new Curve(
              elapsed,
              Stream.of(moments).map(row -> new double[] {row[3]}).toArray(double[][]::new),
              ballistic,
              cutShort),
          new Curve(detailed, rows, ballistic, cutShort),
          packed);
    }

    /** Takes the times from the run's curve of the field itself. */
    private static Curves read(Section section, Curve field, int width) {
      double[][] moments = section.matrix("moments");
      double[] detailed = section.get("times", double[].class);
      Section.require(
          moments.length == field.elapsed().length
              && moments[0].length == 4
              && detailed.length >= 2
              && IntStream.range(1, detailed.length).allMatch(j -> detailed[j - 1] < detailed[j]),
          "distribution");
      return of(
          field.elapsed(),
          moments,
          detailed,
          Quantized.read(section.section("quantiles"), (long) width * detailed.length),
          field.ballistic(),
          field.cutShort());
    }

    private void write(Section section) {
      section.putMatrix(
          "moments",
          IntStream.range(0, mean.rows().length)
              .mapToObj(j -> Vectors.join(mean.rows()[j], spread.rows()[j]))
              .toArray(double[][]::new));
      packed.write(section.put("times", quantiles.elapsed()).add("quantiles"));
    }
  }

  /** One design's blends. */
  record Mixtures(Blend.Mixture mean, Blend.Mixture spread, Blend.Mixture quantiles) {}

  static Distribution fit(List<DesignPoint> designs, List<Curves> runs, TimeScaling timing) {
    Function<Function<Curves, Curve>, Blend> fit =
        statistic -> BlendFitter.of(designs, runs.stream().map(statistic).toList()).fit(timing);
    return new Distribution(
        runs, fit.apply(Curves::mean), fit.apply(Curves::spread), fit.apply(Curves::quantiles));
  }

  static Distribution read(Section section, StudyRuns study, int field, int directions) {
    List<Section> items = section.list("runs");
    Section.require(items.size() == study.designs().size(), "distribution");
    List<Curves> runs =
        IntStream.range(0, items.size())
            .mapToObj(
                r ->
                    Curves.read(
                        items.get(r), study.curve(r, field), directions * Marginal.LEVELS.length))
            .toList();
    BiFunction<String, Function<Curves, Curve>, Blend> read =
        (name, statistic) ->
            Blend.read(
                section.section(name), study.designs(), runs.stream().map(statistic).toList());
    return new Distribution(
        runs,
        read.apply("mean", Curves::mean),
        read.apply("spread", Curves::spread),
        read.apply("quantiles", Curves::quantiles));
  }

  void write(Section section) {
    runs.forEach(run -> run.write(section.append("runs")));
    mean.write(section.add("mean"));
    spread.write(section.add("spread"));
    quantiles.write(section.add("quantiles"));
  }

  Mixtures mix(Function<Blend, Blend.Mixture> mix) {
    return new Mixtures(mix.apply(mean), mix.apply(spread), mix.apply(quantiles));
  }
}
