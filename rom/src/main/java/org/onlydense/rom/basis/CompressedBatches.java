package org.onlydense.rom.basis;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Batches;

/**
 * Batches that hold all frames at once, as their leading POD modes. Particles are drawn by
 * importance, with weights that keep the loss unbiased.
 */
final class CompressedBatches implements Batches {
  /** Particles whose targets are in the heap at a time. */
  private static final int BLOCK = 8192;

  private final int size;
  private final int columns;
  private final Page page;

  /**
   * Prepares batches of {@code size} particles on a CPU. The modes must not change while they
   * serve.
   *
   * @param scales a factor for each mode
   * @param leftOut particles never to draw, in ascending order
   */
  CompressedBatches(
      Pod pod,
      double[] scales,
      ImportanceSampler sampler,
      int[] leftOut,
      int size,
      TrainingPlan plan) {
    ImportanceSampler.Drawable drawable = sampler.drawable(leftOut, plan.seed());
    int[] points = drawable.points();
    this.size = Math.min(points.length, plan.device().batch(size, points.length));
    columns = pod.values().modes();
    List<Supplier<float[]>> targets =
        IntStream.iterate(0, first -> first < points.length, first -> first + BLOCK)
            .mapToObj(j -> Arrays.copyOfRange(points, j, Math.min(points.length, j + BLOCK)))
            .<Supplier<float[]>>map(block -> () -> scaled(pod.values().select(block), scales))
            .toList();
    // With even odds, a batch as large as the body holds each particle once.
    double[] ones = Vectors.filled(points.length, 1);
    page =
        this.size == points.length
            ? Page.of(pod.body(), points, ones, Vectors.toFloats(ones), targets)
            : Page.of(pod.body(), points, drawable.odds(), drawable.weights(), targets);
  }

  private static float[] scaled(ModeMatrix chosen, double[] scales) {
    int width = chosen.components() * chosen.modes();
    float[] rows = new float[chosen.points() * width];
    for (int j = 0; j < chosen.points(); j++) {
      double[] values = Interpolation.valuesAt(chosen, j);
      for (int at = 0; at < width; at++) {
        rows[j * width + at] = (float) (values[at] * scales[at % scales.length]);
      }
    }
    return rows;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public Page page(int number) {
    return page;
  }
}
