package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.onlydense.rom.archive.Quantized;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;

/**
 * A network plus a finest level of features whose nodes are the fitted particles, which draws the
 * cracks that a grid cannot. Between particles the features are blended within one part by the
 * modified Shepard weights ((R − d) / (R d))² of Franke and Nielson (1980), which are continuous
 * and exact at the particles.
 */
record DetailedBasis(Basis of, Body body, List<Quantized> details) implements Basis {
  private static final int NEIGHBOURS = 12;

  static DetailedBasis read(Section section, Body body) {
    Basis smooth = Basis.read(section.section("of"), body);
    long rows = (long) body.size() * smooth.components();
    List<Quantized> details =
        section.list("details").stream().map(item -> Quantized.read(item, rows)).toList();
    Section.require(
        !(smooth instanceof TableBasis) && details.size() == smooth.modes(), "finest level");
    return new DetailedBasis(smooth, body, details);
  }

  @Override
  public int modes() {
    return of.modes();
  }

  @Override
  public int components() {
    return of.components();
  }

  @Override
  public ModeMatrix evaluate(Body points) {
    ModeMatrix values = of.evaluate(points);
    addDetails(values, points);
    return values;
  }

  /** Adds the finest level to the network's values at the points. */
  void addDetails(ModeMatrix values, Body points) {
    UnaryOperator<float[]> transfer =
        points.equals(body) ? UnaryOperator.identity() : blend(points);
    IntStream.range(0, modes())
        .parallel()
        .forEach(k -> values.addToColumn(k, transfer.apply(details.get(k).values())));
  }

  private UnaryOperator<float[]> blend(Body points) {
    int[] sources = new int[points.size() * NEIGHBOURS];
    float[] shares = new float[sources.length];
    IntStream.range(0, points.size())
        .parallel()
        .forEach(
            i -> {
              KdTree.Neighbours near =
                  body.tree(points.label(i)).nearest(points.positions(), i, NEIGHBOURS + 1);
              double[] weights = weights(near.distances());
              for (int j = 0; j < weights.length; j++) {
                sources[i * NEIGHBOURS + j] = near.points()[j];
                shares[i * NEIGHBOURS + j] = (float) weights[j];
              }
            });
    int width = components();
    return detail -> {
      float[] blended = new float[points.size() * width];
      for (int j = 0; j < sources.length; j++) {
        for (int c = 0; c < width; c++) {
          blended[j / NEIGHBOURS * width + c] += shares[j] * detail[sources[j] * width + c];
        }
      }
      return blended;
    };
  }

  static double[] weights(double[] distances) {
    double[] weights = new double[Math.min(distances.length, NEIGHBOURS)];
    double reach = distances.length > NEIGHBOURS ? distances[NEIGHBOURS] : Double.POSITIVE_INFINITY;
    for (int j = 0; j < weights.length; j++) {
      // Scaled by the least distance, so that a point on a particle does not divide by zero.
      double nearness =
          distances[j] == 0 ? 1 : distances[0] / distances[j] * (1 - distances[j] / reach);
      weights[j] = nearness * nearness + Double.MIN_NORMAL;
    }
    return Vectors.times(1 / Arrays.stream(weights).sum(), weights);
  }

  @Override
  public void write(Section section) {
    of.write(section.put("kind", "detailed").add("of"));
    details.forEach(detail -> detail.write(section.append("details")));
  }
}
