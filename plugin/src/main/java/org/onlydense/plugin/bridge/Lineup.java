package org.onlydense.plugin.bridge;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.model.View;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.KdTree;
import org.onlydense.rom.metrics.Score;

/**
 * Lines up the first frame of a simulation that is open in ParaView with a model's particles. Ids
 * and order are only a guess, since wrongly paired particles would give plausible, wrong errors.
 */
record Lineup(View view, double[] positions, double time) {
  /** The jitter that another seed gives, in particle spacings. */
  private static final double JITTER = 0.25;

  private static final double MOST_OUTSIDE = 0.02;
  private static final double MOST_UNEXPLAINED = 0.5;

  /**
   * Returns where each particle is among the model's, or none for other particles of the same body.
   *
   * @throws UsageException if they are neither
   */
  Optional<int[]> places(int @Nullable [] guess) {
    Body body = view.model().body();
    Body theirs = Body.of(positions);
    double reach = JITTER * body.spacing();
    if (guess != null && coincide(guess, reach)) {
      return Optional.of(guess);
    }
    History own = view.model().runs().get(0).history();
    if (view.moves() && Math.abs(time - own.times()[0]) > 0.01 * own.interval()) {
      if (guess != null && explained(guess)) {
        return Optional.of(guess);
      }
      throw new UsageException(
          "the simulation's particles are not the model's, so it must start in the reference shape, at time %s, and not at %s"
              .formatted(own.times()[0], time));
    }
    KdTree tree = body.tree(-1);
    int[] nearest = new int[theirs.size()];
    Arrays.parallelSetAll(nearest, i -> tree.nearest(positions, i, 1).points()[0]);
    if (coincide(nearest, reach) && Arrays.stream(nearest).distinct().count() == nearest.length) {
      return Optional.of(nearest);
    }
    double outside = body.shareOutside(theirs);
    if (outside > MOST_OUTSIDE) {
      throw new UsageException(
          "the simulation is not of the model's body: %d%% of its particles start outside it"
              .formatted(Math.round(100 * outside)));
    }
    return Optional.empty();
  }

  private double offset(int[] places, int index) {
    return positions[index] - view.model().body().positions()[3 * places[index / 3] + index % 3];
  }

  private boolean coincide(int[] places, double reach) {
    return IntStream.range(0, positions.length).allMatch(i -> Math.abs(offset(places, i)) <= reach);
  }

  /** With the wrong particles paired, the basis explains next to nothing of their offsets. */
  private boolean explained(int[] places) {
    int count = view.model().body().size();
    var absent = new BitSet();
    absent.set(0, count);
    Arrays.stream(places).forEach(absent::clear);
    var frame =
        new Snapshot(
            view.model().fields().stream().map(f -> new float[count * f.components()]).toList(),
            absent);
    float[] truth = frame.values().get(0);
    for (int i = 0; i < positions.length; i++) {
      truth[3 * places[i / 3] + i % 3] = (float) offset(places, i);
    }
    float[] guess = view.decoder().modes(0).decode(view.decoder().encoder().encode(frame)[0]);
    return Score.of(truth, guess, 3, absent).mse()
        <= MOST_UNEXPLAINED * Score.of(truth, new float[truth.length], 3, absent).mse();
  }
}
