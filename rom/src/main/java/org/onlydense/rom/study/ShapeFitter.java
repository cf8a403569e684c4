package org.onlydense.rom.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.ShapedRun;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Quantile;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.AxisWarp;
import org.onlydense.rom.morph.Morph;
import org.onlydense.rom.morph.Outline;
import org.onlydense.rom.morph.OutlineFitter;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.morph.Template;
import org.onlydense.rom.regression.GaussianProcess;

/** Learns a {@link CommonShape} in one pass over the runs. */
public final class ShapeFitter {
  /**
   * What the pass found.
   *
   * @param misfits by run and part, as {@link Morph#misfits} gives them
   */
  public record Result(CommonShape shape, List<RunSample> samples, double[][] misfits) {}

  /** Strain is a matter of neighbours, so it is found on more particles than a sample keeps. */
  private static final int STRAIN_POINTS = 20_000;

  /** Strain is smoothed over this many spacings, which hides the rows of a lattice. */
  private static final double BLUR = 0.8;

  private static final int COMPARED_TIMES = 4;

  private record Reading(
      List<Outline> outlines,
      double[][] quantiles,
      double[] masses,
      double[] misfits,
      RunSample sample) {}

  private final Body common;
  private final List<Field> fields;
  private final List<Template> templates;
  private final List<OutlineFitter> fitters;

  private ShapeFitter(Body common, List<Field> fields) {
    this.common = common;
    this.fields = fields;
    templates =
        IntStream.range(0, common.parts()).mapToObj(part -> Template.of(common, part)).toList();
    fitters =
        IntStream.range(0, common.parts())
            .mapToObj(part -> new OutlineFitter(templates.get(part), common, part))
            .toList();
  }

  public static Result fit(
      Body common,
      List<Field> fields,
      List<ShapedRun> runs,
      List<DesignPoint> designs,
      BitSet cutShort,
      Progress progress) {
    var fitter = new ShapeFitter(common, fields);
    List<Reading> readings = new ArrayList<>();
    for (ShapedRun run : runs) {
      readings.add(fitter.read(run));
      progress.update("Matching shapes", readings.size() / (runs.size() + 1.0));
    }
    CommonShape shape = fitter.regress(designs, readings, cutShort);
    progress.update("Matching shapes", 1);
    return new Result(
        shape,
        readings.stream().map(Reading::sample).toList(),
        readings.stream().map(Reading::misfits).toArray(double[][]::new));
  }

  private Reading read(ShapedRun run) {
    Body own = run.body().get();
    if (!Arrays.equals(Template.extended(own), templates.get(0).extended())) {
      throw new DataException(
          run.run().name()
              + ": it does not extend along the same axes as the other runs; 2-D and 3-D runs cannot share a study");
    }
    List<Outline> outlines = fitters.parallelStream().map(fitter -> fitter.fit(own)).toList();
    RunSample sample = RunSample.of(run.run(), own, fields, STRAIN_POINTS);
    double[] strain = sample.strain();
    double[][] quantiles = new double[templates.size()][];
    for (int part = 0; part < templates.size(); part++) {
      int[] members = Points.members(sample.body(), part);
      double[] z =
          outlines.get(part).standard(Vectors.selectPoints(sample.body().positions(), members));
      double blur = BLUR * common.spacing(part, 1);
      double[] density = Arrays.stream(members).mapToDouble(i -> strain[i]).toArray();
      quantiles[part] = AxisWarp.quantiles(templates.get(part), z, density, blur);
    }
    return new Reading(
        outlines,
        quantiles,
        CommonShape.masses(own),
        Morph.of(outlines).misfits(common, own),
        sample.thinned(fields, RunSample.pointsPerPart(common)));
  }

  private CommonShape regress(List<DesignPoint> designs, List<Reading> readings, BitSet cutShort) {
    Function<Function<Reading, double[]>, GaussianProcess> fit =
        value ->
            GaussianProcess.fit(
                DesignPoint.matrix(designs), readings.stream().map(value).toArray(double[][]::new));
    List<PartShape> plain =
        IntStream.range(0, templates.size())
            .mapToObj(
                part ->
                    new PartShape(
                        templates.get(part),
                        fit.apply(run -> run.outlines.get(part).placement()),
                        fit.apply(run -> run.outlines.get(part).flow()),
                        null,
                        fit.apply(
                            run ->
                                new double[] {
                                  Math.log(Math.max(Double.MIN_NORMAL, run.masses[part]))
                                })))
            .toList();
    List<RunSample> samples = readings.stream().map(Reading::sample).toList();
    // The strain of a run that is cut short has not yet taken its shape.
    double[][] all = DesignPoint.matrix(designs);
    int[] whole = IntStream.range(0, all.length).filter(r -> !cutShort.get(r)).toArray();
    List<PartShape> warped =
        IntStream.range(0, plain.size())
            .mapToObj(
                part ->
                    plain
                        .get(part)
                        .withWarp(
                            GaussianProcess.fit(
                                    IntStream.of(whole)
                                        .mapToObj(r -> all[r])
                                        .toArray(double[][]::new),
                                    IntStream.of(whole)
                                        .mapToObj(r -> readings.get(r).quantiles[part])
                                        .toArray(double[][]::new))
                                .among(all, whole)))
            .toList();
    double[] without = leftOutErrors(new CommonShape(common, plain), designs, samples);
    double[] with = leftOutErrors(new CommonShape(common, warped), designs, samples);
    return new CommonShape(
        common,
        IntStream.range(0, plain.size())
            .mapToObj(part -> (with[part] < without[part] ? warped : plain).get(part))
            .toList());
  }

  /**
   * Returns each part's error when every run is predicted from the others' samples. Each run's
   * motion is scaled to unit size, since a warp has to line up its pattern alone.
   */
  private double[] leftOutErrors(
      CommonShape shape, List<DesignPoint> designs, List<RunSample> samples) {
    Body anchors = common.select(Points.sample(common, RunSample.pointsPerPart(common)));
    double window = Quantile.of(samples.stream().mapToDouble(RunSample::duration), 0.25);
    int width = COMPARED_TIMES * fields.get(0).components();
    List<float[]> own = samples.stream().map(sample -> pattern(sample, window)).toList();
    List<float[]> carried =
        IntStream.range(0, samples.size())
            .mapToObj(
                r ->
                    Stencil.of(samples.get(r).body(), shape.ofRun(r).toOwn(anchors))
                        .apply(own.get(r), width))
            .toList();
    float[][] guesses = new float[samples.size()][anchors.size() * width];
    for (int part = 0; part < templates.size(); part++) {
      int[] members = Points.members(anchors, part);
      GaussianProcess process =
          GaussianProcess.fit(
              DesignPoint.matrix(designs),
              carried.stream()
                  .map(values -> Vectors.toDoubles(Vectors.select(values, width, members)))
                  .toArray(double[][]::new));
      for (int r = 0; r < guesses.length; r++) {
        float[] guess = Vectors.toFloats(process.leftOutMean(r));
        for (int j = 0; j < members.length; j++) {
          System.arraycopy(guess, j * width, guesses[r], members[j] * width, width);
        }
      }
    }
    double[] errors = new double[templates.size()];
    for (int r = 0; r < guesses.length; r++) {
      RunSample sample = samples.get(r);
      float[] guess =
          Stencil.of(anchors, shape.ofLeftOut(r).toCommon(sample.body())).apply(guesses[r], width);
      double[] squares = sample.squares(Vectors.plus(guess, -1, own.get(r)), new BitSet());
      Loops.add(errors, 1, Arrays.stream(squares).map(Math::sqrt).toArray());
    }
    return errors;
  }

  /** Returns each particle's first field at a few times, with each part scaled to unit size. */
  private float[] pattern(RunSample sample, double window) {
    int components = fields.get(0).components();
    int width = COMPARED_TIMES * components;
    float[] pattern = new float[sample.body().size() * width];
    for (int j = 0; j < COMPARED_TIMES; j++) {
      double time = window * (j + 1) / COMPARED_TIMES;
      float[] values = sample.between(frame -> sample.frames().get(frame).values().get(0), time);
      for (int i = 0; i < sample.body().size(); i++) {
        System.arraycopy(values, i * components, pattern, i * width + j * components, components);
      }
    }
    double[] squares = sample.squares(pattern, new BitSet());
    // A part that hardly moves in this run must not have its noise blown up.
    double floor = 1e-4 * Arrays.stream(squares).sum() + Double.MIN_NORMAL;
    for (int i = 0; i < pattern.length; i++) {
      pattern[i] =
          (float) (pattern[i] / Math.sqrt(squares[sample.body().label(i / width)] + floor));
    }
    return pattern;
  }
}
