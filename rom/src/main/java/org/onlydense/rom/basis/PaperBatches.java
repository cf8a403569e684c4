package org.onlydense.rom.basis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.network.Batches;
import org.onlydense.rom.network.Paging;
import org.onlydense.rom.snapshots.SnapshotMatrix;

/**
 * The paper's batches: one random frame, with disjoint example and query particles. The paper draws
 * them uniformly. Here they are drawn by importance, with weights that make up for it, or too few
 * examples would lie in a crater to fix its coefficients.
 */
final class PaperBatches implements Batches {
  /** Where the frames do not all fit on the device, each serves about this often for one read. */
  private static final int VISITS = 2;

  private final Body body;
  private final SnapshotMatrix snapshots;
  private final int examples;
  private final Paging paging;

  /** In a random order, so that any half of the list is a random half of the body. */
  private final int[] points;

  private final double[] odds;
  private final float[] weights;

  /**
   * Prepares batches of that many examples on a CPU, and as many queries.
   *
   * @param leftOut particles never to draw, in ascending order
   */
  PaperBatches(Pod pod, ImportanceSampler sampler, int[] leftOut, int examples, TrainingPlan plan) {
    body = pod.body();
    snapshots = pod.snapshots();
    ImportanceSampler.Drawable drawable = sampler.drawable(leftOut, plan.seed());
    int count = drawable.points().length;
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(shuffled, new Random(plan.seed()));
    int[] order = shuffled.stream().mapToInt(j -> j).toArray();
    points = Arrays.stream(order).map(j -> drawable.points()[j]).toArray();
    odds = Arrays.stream(order).mapToDouble(j -> drawable.odds()[j]).toArray();
    weights = Vectors.select(drawable.weights(), 1, order);
    this.examples = Math.min(count, plan.device().batch(examples, count / 2));
    long values = (long) count * snapshots.components() * snapshots.columns();
    paging = Paging.of(snapshots.frames().length, Float.BYTES * values, plan.device());
  }

  @Override
  public int size() {
    return examples;
  }

  @Override
  public int ranges() {
    return 2;
  }

  @Override
  public int columns() {
    return snapshots.fields().length;
  }

  @Override
  public int stepsPerPage() {
    return paging.steps(VISITS);
  }

  @Override
  public Page page(int number) {
    List<Supplier<float[]>> frames =
        Arrays.stream(paging.page(number)).<Supplier<float[]>>mapToObj(j -> () -> rows(j)).toList();
    int count = points.length;
    return new Page(
        body,
        points,
        odds,
        weights,
        frames,
        frames.size() * count,
        random -> {
          int cut = random.nextInt(count);
          return new Window(
              random.nextInt(frames.size()) * count, cut, cut + count / 2, cut + count);
        });
  }

  private float[] rows(int frame) {
    return Batches.rows(
        snapshots.frame(frame).stream()
            .map(field -> Vectors.select(field, snapshots.components(), points))
            .toList(),
        columns());
  }
}
