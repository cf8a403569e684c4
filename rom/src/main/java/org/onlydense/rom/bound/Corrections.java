package org.onlydense.rom.bound;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.coding.IntegerCoder;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.math.ModeMatrix;

/**
 * What brings every value of every fitted frame within its bound: the difference between the truth
 * and a {@link Baseline}, rounded to twice the bound, as the SZ compressor does.
 */
public final class Corrections {
  private final List<Baseline> baselines;
  private final double[] steps;
  private final int segmentsPerField;
  private final Segments segments;

  Corrections(List<Baseline> baselines, double[] steps, int points, Segments segments) {
    this.baselines = baselines;
    this.steps = steps;
    this.segmentsPerField = Segments.perField(points);
    this.segments = segments;
  }

  /** Reads the corrections of a model whose runs have {@code frames} frames in all. */
  public static Corrections read(Section section, List<Field> fields, int points, int frames) {
    List<Baseline> baselines =
        section.list("predictors", item -> Baseline.read(item, fields, points, frames));
    double[] steps = section.get("steps", double[].class);
    Section.require(steps.length == fields.size() && !baselines.isEmpty(), "list of bounds");
    return new Corrections(
        baselines,
        steps,
        points,
        Segments.read(section, (long) frames * bounded(baselines) * Segments.perField(points)));
  }

  public void write(Section section) {
    baselines.forEach(baseline -> baseline.write(section.append("predictors")));
    segments.write(section.put("steps", steps));
  }

  private static int bounded(List<Baseline> baselines) {
    return baselines.stream().mapToInt(baseline -> baseline.fields().length).sum();
  }

  /** Fitting and decoding both correct through this, so that a verified bound holds on reading. */
  static float corrected(float predicted, long correction, double step) {
    return (float) (predicted + step * (double) correction);
  }

  /**
   * Returns the wanted fields of a frame, which is numbered through all runs. The others are empty.
   *
   * @param modes the model's basis at the fitted particles, by field
   */
  public List<float[]> decode(
      int frame, List<ModeMatrix> modes, double[][] coefficients, IntPredicate wanted) {
    float[][] values = new float[modes.size()][];
    int count = bounded(baselines) * segmentsPerField;
    byte[][] packed = segments.get(frame * count, count);
    int done = 0;
    for (Baseline baseline : baselines) {
      int first = done;
      done += baseline.fields().length * segmentsPerField;
      if (Arrays.stream(baseline.fields()).noneMatch(wanted)) {
        continue;
      }
      Arrays.stream(baseline.fields()).forEach(f -> values[f] = new float[modes.get(f).rows()]);
      ExtraModes extra = baseline.extra();
      if (extra != null) {
        // Unpacked now, because that is parallel work under a lock.
        extra.modes();
      }
      IntStream.range(0, segmentsPerField)
          .parallel()
          .forEach(
              s ->
                  decode(
                      baseline,
                      modes.get(baseline.fields()[0]),
                      frame,
                      s,
                      m -> packed[first + m * segmentsPerField + s],
                      coefficients,
                      values));
    }
    return IntStream.range(0, values.length)
        .mapToObj(
            f ->
                values[f] != null
                    ? values[f]
                    : wanted.test(f) ? modes.get(f).decode(coefficients[f]) : new float[0])
        .toList();
  }

  private void decode(
      Baseline baseline,
      ModeMatrix basis,
      int frame,
      int segment,
      IntFunction<byte[]> packed,
      double[][] coefficients,
      float[][] values) {
    int[] fields = baseline.fields();
    List<IntegerCoder> coders =
        IntStream.range(0, fields.length)
            .mapToObj(packed)
            .map(bytes -> IntegerCoder.decoder(bytes, basis.components()))
            .toList();
    for (int b : Segments.blocks(segment, basis)) {
      Baseline.Block block = baseline.block(basis, b);
      long[] whole = new long[basis.length(b)];
      for (int m = 0; m < fields.length; m++) {
        float[] predicted = block.predict(frame, m, coefficients[fields[m]]);
        coders.get(m).code(whole, new int[0]);
        for (int i = 0; i < whole.length; i++) {
          values[fields[m]][basis.start(b) + i] =
              corrected(predicted[i], whole[i], steps[fields[m]]);
        }
      }
    }
  }
}
