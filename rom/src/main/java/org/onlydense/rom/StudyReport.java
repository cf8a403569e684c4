package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Points;
import org.onlydense.rom.study.CrossValidation;
import org.onlydense.rom.study.RunSample;

/**
 * How well a study predicts each of its runs from the others, and what it chose by that.
 *
 * @param runs in the model's order
 * @param parts by label
 */
public record StudyReport(List<LeftOut> runs, List<Part> parts) {
  /** A tenth of a percent of a body's size is less than a pixel. */
  private static final double PICTURE_STEP = 2e-3;

  private static final int PICTURE_POINTS = 3000;

  /**
   * One run, as the others predict it.
   *
   * @param errors for each field, the norm of its error over its own norm
   * @param nearest that of the first field if the nearest other run, morphed, stands in
   * @param misfits for each part, the share of it or of the common shape that the morph leaves
   *     outside the other
   * @param points a sample of its particles
   * @param simulated their first field in the last frame
   * @param predicted the prediction of that
   */
  public record LeftOut(
      double[] errors,
      double nearest,
      double[] misfits,
      Body points,
      float[] simulated,
      float[] predicted) {}

  /**
   * What was chosen for a part's first field.
   *
   * @param warped whether its morph lines up the motion as well as the outline
   * @param logarithms the parameters of which the regression takes logarithms
   */
  public record Part(
      boolean warped, boolean scaledInTime, boolean scaledInAmplitude, List<String> logarithms) {}

  static LeftOut leftOut(CrossValidation test, int run, RunSample sample, double[] misfits) {
    int[] all = IntStream.range(0, sample.body().size()).toArray();
    Snapshot last = sample.frames().get(sample.frames().size() - 1);
    int[] present = Arrays.stream(all).filter(i -> !last.absent().get(i)).toArray();
    int[] shown = Points.sample(sample.body(), present.length == 0 ? all : present, PICTURE_POINTS);
    int width = last.values().get(0).length / all.length;
    float[] simulated = Vectors.select(last.values().get(0), width, shown);
    return new LeftOut(
        test.errors(run),
        test.nearestError(run),
        misfits,
        Body.of(Vectors.selectPoints(sample.body().positions(), shown)),
        simulated,
        Vectors.plus(simulated, 1, Vectors.select(test.lastResidual(run), width, shown)));
  }

  void write(Section section) {
    section.put("parts", parts);
    for (LeftOut run : runs) {
      Section item =
          section
              .append("runs")
              .put("errors", run.errors)
              .put("nearest", run.nearest)
              .put("misfits", run.misfits);
      double[] corner = Arrays.copyOf(run.points.bounds(), 3);
      double[] xyz = run.points.positions();
      float[] offsets =
          Vectors.toFloats(
              IntStream.range(0, xyz.length).mapToDouble(i -> xyz[i] - corner[i % 3]).toArray());
      item.put("points", run.points.size()).put("corner", corner);
      rounded(offsets).write(item.add("positions"));
      rounded(run.simulated).write(item.add("simulated"));
      rounded(run.predicted).write(item.add("predicted"));
    }
  }

  static StudyReport read(Section section, Reduction model) {
    List<Part> parts = List.of(section.get("parts", Part[].class));
    long width = model.fields.get(0).components();
    List<LeftOut> runs = new ArrayList<>();
    for (Section item : section.list("runs")) {
      int count = item.integer("points");
      double[] corner = item.get("corner", double[].class);
      double[] errors = item.get("errors", double[].class);
      double[] misfits = item.get("misfits", double[].class);
      Section.require(
          corner.length == 3
              && errors.length == model.fields.size()
              && misfits.length == parts.size(),
          "left-out run");
      float[] offsets = Quantized.read(item.section("positions"), 3L * count).values();
      runs.add(
          new LeftOut(
              errors,
              item.number("nearest"),
              misfits,
              Body.of(
                  IntStream.range(0, offsets.length)
                      .mapToDouble(i -> corner[i % 3] + offsets[i])
                      .toArray()),
              Quantized.read(item.section("simulated"), width * count).values(),
              Quantized.read(item.section("predicted"), width * count).values()));
    }
    Section.require(
        runs.size() == model.runs.size() && parts.size() == model.body.parts(), "study's report");
    return new StudyReport(runs, parts);
  }

  /** The step is a power of two, so that saving a model again changes nothing. */
  private static Quantized rounded(float[] values) {
    double step = PICTURE_STEP * Math.sqrt(Vectors.dot(values, values) / values.length);
    return Quantized.of(values, Math.scalb(1.0, Math.getExponent(step * Math.sqrt(2))));
  }
}
