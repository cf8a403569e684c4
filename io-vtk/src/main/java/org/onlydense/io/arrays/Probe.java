package org.onlydense.io.arrays;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.io.series.FrameData;
import org.onlydense.io.state.RowMap;
import org.onlydense.io.state.RunOverview;
import org.onlydense.io.state.StateReader;
import org.onlydense.io.state.Tracers;

/** The values of some arrays at some particles, in a few pairs of frames. Reads each frame once. */
final class Probe {
  /** A run of more particles is probed at fewer frames, so that opening it stays fast. */
  static final int LARGE = 100_000;

  private final StateReader reader;
  private final int[] slots;
  private final int[] pairs;
  private final Map<Integer, Sample> samples = new HashMap<>();

  private record Sample(Tracers places, Map<String, float[]> arrays) {}

  Probe(RunOverview run, StateReader motion, Collection<String> names) {
    reader = motion.with(motion.roles().withVelocity(run.first(), List.of()));
    slots = Tracers.choose(reader.size());
    pairs = Tracers.pairs(run.start(), run.series().size(), reader.size() > LARGE ? 2 : 6);
    for (int frame :
        IntStream.of(pairs).flatMap(f -> IntStream.of(f, f + 1)).distinct().toArray()) {
      try {
        samples.put(frame, run.series().read(frame, data -> sample(frame, data, names)));
      } catch (InputException reportedByScan) {
        // The other pairs still show something.
      }
    }
  }

  private Sample sample(int frame, FrameData data, Collection<String> names) {
    RowMap order = reader.order(data);
    int[] rowOf = new int[reader.size()];
    Arrays.fill(rowOf, -1);
    IntStream.range(0, data.size()).forEach(row -> rowOf[order.slot(row)] = row);
    int[] rows = IntStream.of(slots).map(slot -> rowOf[slot]).toArray();
    Map<String, float[]> arrays = new HashMap<>();
    for (String name : names) {
      try {
        arrays.put(name, reader.array(data, name).load().select(rows).toFloats());
      } catch (InputException unusable) {
        // An array that nobody asked for must not stop the run.
      }
    }
    return new Sample(
        Tracers.of(frame, reader.read(frame, data, order, List.of()), reader, slots), arrays);
  }

  /**
   * Returns the steps with some arrays as the velocity: the sum of vectors, or scalars as its
   * components.
   */
  List<Step> steps(List<String> arrays) {
    return steps(arrays, reader.axes(arrays.size()));
  }

  /** Does the same with scalars along the given axes. */
  List<Step> steps(List<String> arrays, int[] axes) {
    List<Step> steps = new ArrayList<>();
    for (int frame : pairs) {
      Sample from = samples.get(frame);
      Sample to = samples.get(frame + 1);
      if (from != null && to != null) {
        steps.add(new Step(with(from, arrays, axes), with(to, arrays, axes)));
      }
    }
    return steps;
  }

  private Tracers with(Sample sample, List<String> arrays, int[] ofScalars) {
    float[] sum = new float[3 * slots.length];
    for (int k = 0; k < arrays.size(); k++) {
      float[] values = sample.arrays.get(arrays.get(k));
      if (values == null) {
        return sample.places;
      }
      int width = values.length / slots.length;
      int[] axes = width == 1 ? new int[] {ofScalars[k]} : reader.axes(width);
      for (int i = 0; i < values.length; i++) {
        sum[3 * (i / width) + axes[i % width]] += values[i];
      }
    }
    return new Tracers(sample.places.frame(), slots, sample.places.x(), sum);
  }
}
